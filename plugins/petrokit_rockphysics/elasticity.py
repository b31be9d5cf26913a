"""Isotropic elasticity: moduli, velocities and impedances. Plain arrays are in GPa, g/cm3 and m/s."""

from typing import Annotated, Any

import attrs
import numpy as np

import petrokit as pk
from petrokit_rockphysics.arguments import BulkDensity, Density, Modulus, Vp, Vs
from petrokit_rockphysics.log_arrays import broadcast_logs, null_where

_GPA = 1e6  # g/cm3 times (m/s)² in one GPa


def moduli_from_velocities(vp: Any, vs: Any, density: Any) -> tuple[pk.Array, pk.Array]:
    """The bulk and shear modulus, unchecked."""
    shear = density * vs**2 / _GPA
    return density * vp**2 / _GPA - 4 / 3 * shear, shear


def velocities_from_moduli(bulk: Any, shear: Any, density: Any) -> tuple[pk.Array, pk.Array]:
    """Vp and Vs."""
    return np.sqrt(_GPA * (bulk + 4 / 3 * shear) / density), np.sqrt(_GPA * shear / density)


@attrs.frozen(eq=False, repr=False)
class Elastic(pk.Result):
    """The elastic properties of an isotropic medium. One Mrayl is 1000 m/s times g/cm3."""

    bulk_modulus: Annotated[pk.Quantity, "GPa"]
    shear_modulus: Annotated[pk.Quantity, "GPa"]
    density: Annotated[pk.Quantity, "g/cm3"]
    vp: Annotated[pk.Quantity, "m/s"]
    vs: Annotated[pk.Quantity, "m/s"]
    p_impedance: Annotated[pk.Quantity, "Mrayl"]
    s_impedance: Annotated[pk.Quantity, "Mrayl"]
    vp_vs: Annotated[pk.Quantity, ""]
    poisson_ratio: Annotated[pk.Quantity, ""]
    lame_lambda: Annotated[pk.Quantity, "GPa"]
    youngs_modulus: Annotated[pk.Quantity, "GPa"]


def elastic_properties(bulk: Any, shear: Any, density: Any) -> Elastic:
    """Everything that follows from two moduli and a density, with null for what is not finite."""
    bulk, shear, density = broadcast_logs(bulk, shear, density)
    vp, vs = velocities_from_moduli(bulk, shear, density)

    def finite(values: Any, unit: str) -> pk.Quantity:
        return pk.Q(np.where(np.isfinite(values), values, np.nan), unit)

    return Elastic(
        bulk_modulus=finite(bulk, "GPa"),
        shear_modulus=finite(shear, "GPa"),
        density=finite(density, "g/cm3"),
        vp=finite(vp, "m/s"),
        vs=finite(vs, "m/s"),
        p_impedance=finite(density * vp / 1e3, "Mrayl"),
        s_impedance=finite(density * vs / 1e3, "Mrayl"),
        vp_vs=finite(vp / vs, ""),
        poisson_ratio=finite((3 * bulk - 2 * shear) / (6 * bulk + 2 * shear), ""),
        lame_lambda=finite(bulk - 2 / 3 * shear, "GPa"),
        youngs_modulus=finite(9 * bulk * shear / (3 * bulk + shear), "GPa"),
    )


def measured_moduli(vp: pk.Array, vs: pk.Array, rhob: pk.Array) -> tuple[pk.Array, pk.Array]:
    """Bulk and shear modulus, null where no solid could have these velocities."""
    bulk, shear = moduli_from_velocities(*broadcast_logs(vp, vs, rhob))
    fault = "Vs is above Vp, or so near it (over 0.866 Vp) that the bulk modulus is not positive"
    checked = null_where(bulk, bulk <= 0, fault, "Check the order and the units of the two logs.")
    return checked, np.where(bulk <= 0, np.nan, shear)


@pk.model(on=pk.Rock, pooled=False)
def elastic_from_moduli(bulk_modulus: Modulus, shear_modulus: Modulus, density: Density) -> Elastic:
    """Velocities, impedances, Vp/Vs, Poisson's ratio, Lamé's λ and Young's modulus from K, μ and density.

    Vp = sqrt((K + 4μ/3)/ρ), Vs = sqrt(μ/ρ), λ = K - 2μ/3 and ν = (3K - 2μ)/(6K + 2μ).

    Range: isotropic media. Vp/Vs is null in a fluid.
    Source: linear elasticity; Mavko, Mukerji and Dvorkin, The Rock Physics Handbook.

    >>> pk.models.elastic_from_moduli(pk.Q("37 GPa"), pk.Q("44 GPa"), 2.65).vp
    <6008.38 m/s>
    """
    return elastic_properties(bulk_modulus, shear_modulus, density)


@pk.model(pooled=False)
def elastic_from_velocities(vp: Vp, vs: Vs, rhob: BulkDensity) -> Elastic:
    """Moduli, impedances, Vp/Vs, Poisson's ratio and Lamé's λ from velocities and density.

    μ = ρ Vs² and K = ρ Vp² - 4μ/3.

    Range: isotropic rock. Where Vs exceeds 0.866 Vp, K would be negative: those samples are null, and
    counted.
    Source: linear elasticity; Mavko, Mukerji and Dvorkin, The Rock Physics Handbook.

    >>> pk.models.elastic_from_velocities(pk.Q("3000 m/s"), pk.Q("1500 m/s"), 2.2).bulk_modulus
    <13.2 GPa>
    """
    return elastic_properties(*measured_moduli(vp, vs, rhob), rhob)
