"""Models that make a stiffness, turn it, and give its velocities."""

from collections.abc import Sequence
from typing import Annotated, Literal

import numpy as np

import petrokit as pk
from petrokit_vsp import christoffel
from petrokit_vsp.stiffness import UNIT, Stiffness, Wave, transverse

Speed = Annotated[float, "m/s", pk.valid(10, 30_000)]
Angles = Annotated[pk.Array, "deg"]


@pk.model
def stiffness_voigt(
    elements: Sequence[pk.Quantity], *, density: Annotated[float | None, "g/cm3", pk.valid(0.01, 25)] = None
) -> Stiffness:
    """An elastic medium of any symmetry, from its Voigt matrix.

    Give the 6 x 6 matrix, or the 21 elements of its upper triangle row by row, on axes x north, y east,
    z down. They are moduli if `density` is given, and otherwise velocities squared (km2/s2).

    Range: symmetric and positive definite.

    Source: Voigt's notation, with indices 1 to 6 for xx, yy, zz, yz, xz, xy.

    >>> matrix = np.diag([30.0, 30, 30, 10, 10, 10])
    >>> matrix[:3, :3] += 10 * (1 - np.eye(3))
    >>> medium = pk.models.stiffness_voigt(pk.Q(matrix, "GPa"), density=2.5)
    >>> medium.symmetry, medium.vs
    ('isotropic', <2000 m/s>)
    """
    unit = next((element.unit for element in elements if element.unit), "")
    # A zero needs no unit.
    parts = [np.ravel(e.m_as(unit) if np.any(e.magnitude) else e.magnitude) for e in elements]
    values = np.concatenate([np.empty(0), *parts])
    if values.size == 21:
        upper = np.zeros((6, 6))
        upper[np.triu_indices(6)] = values
        values = upper + np.triu(upper, 1).T
    if values.size != 36:
        raise pk.PetrokitError(
            f"A stiffness has 36 elements, or 21 in its upper triangle, but {values.size} were given."
        )
    return Stiffness(pk.Q(values.reshape(6, 6), unit), None if density is None else pk.Q(density, "g/cm3"))


@pk.model
def stiffness_thomsen(
    vp: Speed,
    vs: Speed,
    epsilon: float = 0.0,
    delta: float = 0.0,
    gamma: float = 0.0,
    *,
    axis_tilt: Annotated[float, "deg", pk.valid(0, 180)] = 0.0,
    axis_azimuth: Annotated[float, "deg", pk.valid(-360, 360)] = 0.0,
) -> Stiffness:
    """A transversely isotropic medium, from the velocities along its axis and Thomsen's parameters.

    A33 = vp², A44 = vs², A11 = A33 (1 + 2 ε), A66 = A44 (1 + 2 γ), and
    (A13 + A44)² = (A33 - A44)² + 2 δ A33 (A33 - A44). The axis's downward end is `axis_tilt` from vertical,
    towards `axis_azimuth` clockwise from north.

    Range: exact for any strength of anisotropy that leaves the stiffness positive definite.

    Source: Thomsen (1986), Weak elastic anisotropy.

    >>> medium = pk.models.stiffness_thomsen(pk.Q("3 km/s"), pk.Q("1.5 km/s"), 0.22, 0.1, axis_tilt=90)
    >>> medium.phase_velocity([0, 0, 1])
    <3600 m/s>
    """
    a33, a44 = (vp / 1000) ** 2, (vs / 1000) ** 2
    if vs >= vp:
        raise pk.PetrokitError(f"vs ({vs:g} m/s) must be below vp ({vp:g} m/s). Are they swapped?")
    if delta < (least := (a44 / a33 - 1) / 2):
        raise pk.PetrokitError(f"No medium with this vp and vs has a delta below {least:.3f}. Check delta.")
    a13 = np.sqrt((a33 - a44) * (a33 - a44 + 2 * delta * a33)) - a44
    upright = transverse(a33 * (1 + 2 * epsilon), a33, a13, a44, a44 * (1 + 2 * gamma))
    turn = christoffel.frame(christoffel.direction(axis_tilt, axis_azimuth))
    return Stiffness(pk.Q(christoffel.rotate(upright, turn), UNIT))


@pk.model
def rotate_stiffness(
    medium: Stiffness, angle: Annotated[float, "deg"], about: Literal["x", "y", "z"]
) -> Stiffness:
    """A medium turned about north (x), east (y) or down (z).

    A'ijkl = Rip Rjq Rkr Rls Apqrs, for a right-handed rotation R of the rock, not of the axes.

    Range: any angle.

    Source: the transformation of a fourth-rank tensor.

    >>> medium = pk.models.stiffness_thomsen(pk.Q("3 km/s"), pk.Q("1.5 km/s"), epsilon=0.2)
    >>> pk.models.rotate_stiffness(medium, 30, "x").axis_tilt
    <30 deg>
    """
    return medium.rotated(angle, about)


@pk.model
def phase_velocity(
    medium: Stiffness, inclination: Angles, azimuth: Angles, *, wave: Wave = "qP"
) -> Annotated[pk.Array, "m/s"]:
    """The exact speed of a plane wave whose normal has this inclination and azimuth.

    The square root of an eigenvalue of Γik = Aijkl nj nl. qS1 is the faster shear wave.

    Range: any medium and direction.

    Source: the Christoffel equation.

    >>> medium = pk.models.stiffness_thomsen(pk.Q("3 km/s"), pk.Q("1.5 km/s"), 0.22, 0.1)
    >>> pk.models.phase_velocity(medium, [0, 90], 0)
    <[3000. 3600.] m/s>
    """
    return np.asarray(medium.phase_velocity(_normals(inclination, azimuth), wave).m_as("m/s"))


@pk.model
def group_velocity(
    medium: Stiffness, inclination: Angles, azimuth: Angles, *, wave: Wave = "qP"
) -> Annotated[pk.Array, "m/s"]:
    """The exact speed of the energy of a plane wave whose normal has this inclination and azimuth.

    The length of Vj = Aijkl gi gk pl, for polarisation g and slowness p. The angles are those of the wave
    normal; the energy travels in another direction, which `medium.group_velocity` gives.

    Range: any medium and direction, except a shear wave's where the two have one speed.

    Source: the Christoffel equation.

    >>> medium = pk.models.stiffness_thomsen(pk.Q("3 km/s"), pk.Q("1.5 km/s"), 0.22, 0.1)
    >>> pk.models.group_velocity(medium, 90, 0)
    <3600 m/s>
    """
    vectors = medium.group_velocity(_normals(inclination, azimuth), wave).m_as("m/s")
    return np.asarray(np.linalg.norm(vectors, axis=-1))


def _normals(inclination: pk.Array, azimuth: pk.Array) -> pk.Array:
    if np.size(inclination) != np.size(azimuth) and 1 not in (np.size(inclination), np.size(azimuth)):
        raise pk.PetrokitError("Give as many azimuths as inclinations, or one for all.")
    # A null angle makes the result null at the model's boundary.
    return christoffel.direction(np.nan_to_num(inclination), np.nan_to_num(azimuth))
