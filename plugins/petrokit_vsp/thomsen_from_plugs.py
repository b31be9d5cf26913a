"""Thomsen's parameters from plugs cut at 0, 45 and 90 degrees to the symmetry axis."""

from typing import Annotated

import numpy as np

import petrokit as pk
from petrokit_vsp.stiffness import Stiffness
from petrokit_vsp.stiffness_models import Speed, stiffness_thomsen

Speeds = Annotated[pk.Array, "m/s", pk.valid(10, 30_000)]


@pk.model
def epsilon_thomsen(vp0: Speeds, vp90: Speeds) -> Annotated[pk.Array, ""]:
    """Thomsen's ε, from the P velocities along the symmetry axis and across it.

    ε = (vp90² - vp0²) / (2 vp0²). In a shale the axis is normal to the bedding.

    Range: transversely isotropic rock.

    Source: Thomsen (1986), Weak elastic anisotropy.

    >>> pk.models.epsilon_thomsen(pk.Q("3 km/s"), pk.Q("3.6 km/s"))
    <0.22>
    """
    return ((vp90 / vp0) ** 2 - 1) / 2


@pk.model
def gamma_thomsen(vs0: Speeds, vsh90: Speeds) -> Annotated[pk.Array, ""]:
    """Thomsen's γ, from the S velocity along the symmetry axis and the SH velocity across it.

    γ = (vsh90² - vs0²) / (2 vs0²). The SH wave is polarised in the bedding.

    Range: transversely isotropic rock.

    Source: Thomsen (1986), Weak elastic anisotropy.

    >>> pk.models.gamma_thomsen(pk.Q("2 km/s"), pk.Q("2.2 km/s"))
    <0.105>
    """
    return ((vsh90 / vs0) ** 2 - 1) / 2


@pk.model
def delta_thomsen(vp0: Speeds, vp45: Speeds, vp90: Speeds, vs0: Speeds) -> Annotated[pk.Array, ""]:
    """Thomsen's δ, from the P velocities at 0, 45 and 90 degrees to the axis and the S velocity along it.

    (A13 + A44)² = (2 vp45² - vp90² - vs0²)(2 vp45² - vp0² - vs0²), and
    δ = ((A13 + A44)² - (vp0² - vs0²)²) / (2 vp0² (vp0² - vs0²)). This is exact, not the weak form.

    Range: transversely isotropic rock; vp45 is a phase velocity. An error of 1 % in it moves δ by about 0.05.

    Source: Thomsen (1986), Weak elastic anisotropy.

    >>> v = pk.Q([3.0, 3.0, 3.0, 1.5], "km/s")
    >>> pk.models.delta_thomsen(*v)
    <0>
    """
    across, along, gap = 2 * vp45**2 - vp90**2 - vs0**2, 2 * vp45**2 - vp0**2 - vs0**2, vp0**2 - vs0**2
    possible = (across >= 0) & (along >= 0) & (gap > 0)
    return np.where(possible, (across * along - gap**2) / (2 * vp0**2 * gap), np.nan)


@pk.model
def stiffness_plugs(vp0: Speed, vp45: Speed, vp90: Speed, vs0: Speed, vsh90: Speed) -> Stiffness:
    """A transversely isotropic medium with a vertical axis, from five velocities of one sample's plugs.

    The medium that has `epsilon_thomsen`, `delta_thomsen` and `gamma_thomsen` of these velocities.

    Range: velocities that a stable, transversely isotropic solid can have.

    Source: Thomsen (1986), Weak elastic anisotropy.

    >>> medium = pk.models.stiffness_plugs(*pk.Q([3.0, 3.2, 3.6, 1.8, 2.1], "km/s"))
    >>> medium.phase_velocity([1, 0, 1])
    <3200 m/s>
    """
    p0, p45, p90, s0, sh90 = (np.array(speed) for speed in (vp0, vp45, vp90, vs0, vsh90))
    delta = float(delta_thomsen.plain(p0, p45, p90, s0))
    if np.isnan(delta):
        raise pk.PetrokitError(
            "No transversely isotropic rock has these velocities: vs0 must be below vp0, and vp45 at least "
            f"{np.sqrt((max(vp0, vp90) ** 2 + vs0**2) / 2):.0f} m/s. Check them, and their order."
        )
    epsilon, gamma = float(epsilon_thomsen.plain(p0, p90)), float(gamma_thomsen.plain(s0, sh90))
    return stiffness_thomsen.plain(vp0, vs0, epsilon, delta, gamma)
