"""Stiffness: an elastic medium of any symmetry."""

from typing import TYPE_CHECKING, Annotated, Any, Literal

import attrs
import numpy as np

import petrokit as pk
from petrokit_vsp import christoffel, stereograms, weak_anisotropy

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Wave = Literal["qP", "qS1", "qS2"]
WAVES = ("qP", "qS1", "qS2")
UNIT = "km2/s2"
ISOTROPIC, TRANSVERSE, LOWER = "isotropic", "transversely isotropic", "lower symmetry"

_ROUNDING = 1e-3  # of the largest element: a matrix typed to four figures still shows its symmetry


@attrs.frozen(init=False, eq=False, repr=False)
class Stiffness(pk.Result):
    """A 6 x 6 Voigt matrix over density, on axes x north, y east, z down.

    Give `voigt` as a velocity squared, or as a modulus with `density`. Thomsen's parameters and `vp` and `vs`
    are taken about the medium's own axis, and are null if its symmetry is lower than transverse isotropy.

    >>> medium = pk.models.stiffness_thomsen(pk.Q("3 km/s"), pk.Q("1.5 km/s"), epsilon=0.22, delta=0.1)
    >>> medium.phase_velocity([1, 0, 0])
    <3600 m/s>
    >>> medium.rotated(30, about="x").axis_azimuth
    <270 deg>
    """

    symmetry: str
    vp: Annotated[pk.Quantity, "m/s"]
    vs: Annotated[pk.Quantity, "m/s"]
    epsilon: float
    delta: float
    gamma: float
    axis_tilt: Annotated[pk.Quantity, "deg"]
    axis_azimuth: Annotated[pk.Quantity, "deg"]
    _matrix: pk.Array

    def __init__(self, voigt: pk.Quantity, density: pk.Quantity | None = None) -> None:
        matrix = _checked(_over_density(pk.Q(voigt), density))
        symmetry, axis = _symmetry(matrix)
        own = np.full((6, 6), np.nan)
        if symmetry != LOWER:
            own = christoffel.rotate(matrix, christoffel.frame(axis).T)
        a11, a33, a44, a66, a13 = own[0, 0], own[2, 2], own[3, 3], own[5, 5], own[0, 2]
        with np.errstate(all="ignore"):
            delta = ((a13 + a44) ** 2 - (a33 - a44) ** 2) / (2 * a33 * (a33 - a44))
        thomsen = np.round([(a11 - a33) / (2 * a33), delta, (a66 - a44) / (2 * a44)], 13) + 0
        tilt, azimuth = christoffel.angles(axis) if symmetry == TRANSVERSE else (np.nan, np.nan)
        speeds = (pk.Q(1000 * np.sqrt(square), "m/s") for square in (a33, a44))
        fields: list[Any] = [
            symmetry,
            *speeds,
            *thomsen.tolist(),
            pk.Q(tilt, "deg"),
            pk.Q(azimuth, "deg"),
            matrix,
        ]
        self.__attrs_init__(*fields)

    @property
    def voigt(self) -> pk.Quantity:
        """The matrix over density. Multiply it by a density for moduli."""
        return pk.Q(self._matrix.copy(), UNIT)

    def rotated(self, angle: Any, about: Any) -> "Stiffness":
        """The medium turned right-handedly about 'x', 'y', 'z' or a vector. A bare angle is in degrees."""
        from scipy.spatial.transform import Rotation

        given = pk.Q(angle)
        degrees = given.m_as("deg") if given.unit else given.magnitude
        if isinstance(about, str):
            about = [name == about.lower() for name in "xyz"]
        if np.shape(about) != (3,) or not np.any(about) or np.ndim(degrees) or not np.isfinite(degrees):
            raise pk.PetrokitError("A rotation is one angle about 'x', 'y', 'z' or a vector of 3 numbers.")
        rotation = Rotation.from_rotvec(as_normals(about) * np.radians(degrees)).as_matrix()
        return Stiffness(pk.Q(christoffel.rotate(self._matrix, rotation), UNIT))

    def weak_anisotropy(self, vp: pk.Quantity) -> pk.Table:
        """The 15 weak-anisotropy parameters, against an isotropic reference of this P velocity."""
        alpha = pk.Q(vp).m_as("km/s")
        if np.ndim(alpha) or not alpha > 0:
            raise pk.PetrokitError(f"The reference vp must be one velocity above zero, not {vp}.")
        return pk.Table(
            {"PARAMETER": weak_anisotropy.NAMES, "VALUE": weak_anisotropy.parameters(self._matrix, alpha)}
        )

    def phase_velocity(self, normal: Any, wave: Wave = "qP") -> pk.Quantity:
        """The exact speed of plane waves with these normals, (..., 3). qS1 is the faster shear wave."""
        return pk.Q(1000 * self._wave(normal, wave)[0], "m/s")

    def group_velocity(self, normal: Any, wave: Wave = "qP") -> pk.Quantity:
        """The velocity vectors, (..., 3), of the energy of the plane waves with these normals."""
        speed, polarisation = self._wave(normal, wave)
        slowness = as_normals(normal) / speed[..., None]
        return pk.Q(1000 * christoffel.energy_velocity(self._matrix, slowness, polarisation), "m/s")

    def polarisation(self, normal: Any, wave: Wave = "qP") -> pk.Array:
        """Unit vectors of particle motion. Where the two shear waves have one speed, theirs are arbitrary."""
        return self._wave(normal, wave)[1]

    def _wave(self, normal: Any, wave: str) -> tuple[pk.Array, pk.Array]:
        if wave not in WAVES:
            raise pk.PetrokitError(f"There is no wave '{wave}'. Give one of {', '.join(WAVES)}.")
        squares, polarisations = christoffel.plane_waves(self._matrix, as_normals(normal))
        return np.sqrt(squares[..., WAVES.index(wave)]), polarisations[..., WAVES.index(wave), :]

    def draw(self, figure: "Figure") -> None:
        figure.set_size_inches(9, 3.8)
        figure.supxlabel(stereograms.PROJECTION, fontsize=8)
        for index, wave in enumerate(WAVES):
            speeds = 1000 * self._wave(stereograms.normals(), wave)[0]
            stereograms.stereogram(
                figure.add_subplot(1, 3, index + 1), speeds, f"{wave} phase velocity", "m/s"
            )

    def recipe(self) -> pk.Recipe:
        return pk.Recipe("stiffness_voigt", pk.Q(self._matrix[np.triu_indices(6)], UNIT))


def transverse(a11: float, a33: float, a13: float, a44: float, a66: float) -> pk.Array:
    """The Voigt matrix of a transversely isotropic medium with a vertical axis."""
    matrix = np.diag([a11, a11, a33, a44, a44, a66]).astype(float)
    matrix[0, 1] = matrix[1, 0] = a11 - 2 * a66
    matrix[:2, 2] = matrix[2, :2] = a13
    return matrix


def axis_of(medium: Stiffness) -> pk.Array:
    return christoffel.direction(medium.axis_tilt.m_as("deg"), medium.axis_azimuth.m_as("deg"))


def as_normals(given: Any) -> pk.Array:
    vectors = np.asarray(pk.Q(given).magnitude)
    if vectors.shape[-1:] != (3,) or not np.isfinite(vectors).all() or not vectors.any(axis=-1).all():
        raise pk.PetrokitError("A direction is three numbers (north, east, down), not null and not all zero.")
    return christoffel.unit(vectors)


def _over_density(voigt: pk.Quantity, density: pk.Quantity | None) -> pk.Array:
    try:
        if density is None:
            return np.array(voigt.m_as(UNIT))
        rho = pk.Q(density).m_as("g/cm3")
        moduli = np.array(voigt.m_as("GPa"))
    except pk.UnitError:
        raise pk.UnitError(
            f"A stiffness is a modulus (GPa) with a density (g/cm3), or a velocity squared ({UNIT}) without "
            f"one. This is in {voigt.unit or 'no unit'}, with density {density}."
        ) from None
    if np.ndim(rho) or not rho > 0:
        raise pk.PetrokitError(f"The density must be one value above zero, not {density}.")
    matrix: pk.Array = moduli / rho
    return matrix


def _checked(matrix: pk.Array) -> pk.Array:
    if matrix.shape != (6, 6) or not np.isfinite(matrix).all():
        raise pk.PetrokitError("A stiffness is a 6 x 6 Voigt matrix with no value missing.")
    skew = np.abs(matrix - matrix.T)
    if skew.max() > 1e-6 * np.abs(matrix).max():
        row, column = np.add(divmod(int(skew.argmax()), 6), 1)
        raise pk.PetrokitError(
            f"The stiffness is not symmetric: elements {row}{column} and {column}{row} differ. "
            "Fill in both triangles alike."
        )
    matrix = (matrix + matrix.T) / 2
    eigenvalues = np.linalg.eigvalsh(matrix)
    if eigenvalues[0] <= 1e-12 * eigenvalues[-1]:
        raise pk.PetrokitError(
            f"The stiffness is not positive definite (its least eigenvalue is {eigenvalues[0]:.3g} {UNIT}), "
            "so no stable solid has it. Look for a mistyped value, or a shear velocity or delta too large."
        )
    return matrix


def _symmetry(matrix: pk.Array) -> tuple[str, pk.Array]:
    """The symmetry, and the axis if there is one. An axis is an eigenvector of every contraction."""
    full = christoffel.tensor(matrix)
    contractions = [np.einsum("ijkk", full), np.einsum("ikjk", full), np.einsum("iklm,jklm", full, full)]
    axes = np.vstack([np.eye(3)[::-1], *(np.linalg.eigh(part)[1].T for part in contractions)])
    departures = []
    for axis in axes:
        own = christoffel.rotate(matrix, christoffel.frame(axis).T)
        ideal = transverse(own[0, 0], own[2, 2], own[0, 2], own[3, 3], own[5, 5])
        departures.append(np.abs(own - ideal).max() / matrix.max())
    if max(departures) < _ROUNDING:
        return ISOTROPIC, axes[0]
    best = int(np.argmin(np.round(departures, 12)))
    return TRANSVERSE if departures[best] < _ROUNDING else LOWER, axes[best]
