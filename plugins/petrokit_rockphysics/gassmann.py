"""Gassmann's equation, both ways: from the dry frame to the rock filled with fluid, and back."""

from typing import Annotated, Any

import numpy as np

import petrokit as pk
from petrokit_rockphysics.arguments import Density, Modulus, Porosity
from petrokit_rockphysics.elasticity import Elastic, elastic_properties
from petrokit_rockphysics.log_arrays import broadcast_logs, null_where

Gigapascals = Annotated[pk.Array, "GPa"]


_BAD_FRAME = "The dry bulk modulus is negative or above the mineral's"


def gassmann_saturated(dry: Any, mineral: Any, fluid: Any, porosity: Any) -> pk.Array:
    """Gassmann's equation: the bulk modulus with fluid, from those of the frame, mineral and fluid."""
    biot = 1 - dry / mineral
    gain = biot**2 / (porosity / fluid + (biot - porosity) / mineral)
    # With no pores there is no fluid to stiffen the rock, though the limit of the equation is the mineral.
    return np.asarray(dry + np.where(porosity == 0, 0, gain))


def gassmann_dry(saturated: Any, mineral: Any, fluid: Any, porosity: Any) -> pk.Array:
    """Its inverse: the bulk modulus of the dry frame. Logs that do not fit may give an impossible one."""
    pores = porosity * (mineral / fluid - 1)
    dry = (saturated * (pores + 1) - mineral) / (pores + saturated / mineral - 1)
    return np.asarray(np.where(porosity == 0, saturated, dry))


def impossible_frame(dry: Any, mineral: Any, porosity: Any) -> Any:
    """Where a dry bulk modulus is negative, or above that of its own mineral."""
    slack = 1e-9 * mineral
    return (porosity > 0) & ((dry < -slack) | (dry > mineral + slack))


def checked_saturated_modulus(
    dry: pk.Array, mineral: pk.Array, fluid: pk.Array, porosity: pk.Array
) -> pk.Array:
    """`gassmann_saturated`, with impossible frames null and counted."""
    dry, mineral, fluid, porosity = broadcast_logs(dry, mineral, fluid, porosity)
    bad = impossible_frame(dry, mineral, porosity)
    return gassmann_saturated(
        null_where(dry, bad, _BAD_FRAME, "Check both moduli."), mineral, fluid, porosity
    )


def checked_dry_modulus(wet: pk.Array, mineral: pk.Array, fluid: pk.Array, porosity: pk.Array) -> pk.Array:
    """`gassmann_dry`, with impossible frames null and counted."""
    wet, mineral, fluid, porosity = broadcast_logs(wet, mineral, fluid, porosity)
    dry = gassmann_dry(wet, mineral, fluid, porosity)
    fix = "The logs do not fit these minerals, porosity and fluid, as is common in shale and in tight rock."
    bad = impossible_frame(dry, mineral, porosity)
    if np.sum(bad) > 0.9 * np.sum(~np.isnan(dry)):
        fix = "Check the units of the velocities, density and porosity, and then the minerals and fluid."
    return np.maximum(null_where(dry, bad, _BAD_FRAME, fix), 0)


@pk.model
def bulk_modulus_gassmann(
    dry_bulk_modulus: Modulus, mineral_bulk_modulus: Modulus, fluid_bulk_modulus: Modulus, porosity: Porosity
) -> Gigapascals:
    """The bulk modulus of a rock filled with fluid, from that of its dry frame.

    K = Kdry + (1 - Kdry/Kmin)²/(φ/Kfl + (1 - φ)/Kmin - Kdry/Kmin²). The fluid leaves the shear modulus alone.

    Range: isotropic rock with connected pores, at seismic and most sonic frequencies; Kdry from 0 to Kmin.
    Source: Gassmann (1951), Über die Elastizität poröser Medien.

    >>> pk.models.bulk_modulus_gassmann(pk.Q("12 GPa"), pk.Q("37 GPa"), pk.Q("2.8 GPa"), 0.25)
    <16.5296 GPa>
    """
    return checked_saturated_modulus(dry_bulk_modulus, mineral_bulk_modulus, fluid_bulk_modulus, porosity)


@pk.model
def dry_bulk_modulus_gassmann(
    bulk_modulus: Modulus, mineral_bulk_modulus: Modulus, fluid_bulk_modulus: Modulus, porosity: Porosity
) -> Gigapascals:
    """The bulk modulus of a rock's dry frame, from that of the rock filled with fluid.

    Kdry = (K (φ Kmin/Kfl + 1 - φ) - Kmin)/(φ Kmin/Kfl + K/Kmin - 1 - φ), the inverse of Gassmann's equation.

    Range: samples whose Kdry falls outside 0 to Kmin are null, and counted.
    Source: Gassmann (1951), Über die Elastizität poröser Medien.

    >>> pk.models.dry_bulk_modulus_gassmann(pk.Q("16.52957 GPa"), pk.Q("37 GPa"), pk.Q("2.8 GPa"), 0.25)
    <12 GPa>
    """
    return checked_dry_modulus(bulk_modulus, mineral_bulk_modulus, fluid_bulk_modulus, porosity)


@pk.model(on=pk.Rock)
def elastic_gassmann(
    dry_bulk_modulus: Modulus,
    dry_shear_modulus: Modulus,
    mineral_bulk_modulus: Modulus,
    mineral_density: Density,
    porosity: Porosity,
    fluid: pk.Fluid,
    *,
    dry_density: Density | None = None,
) -> Elastic:
    """The elastic properties of a dry frame filled with fluid; a Rock's default `saturation` model.

    K is Gassmann's and μ is the frame's. Density is φ ρfl plus `dry_density`, which is (1 - φ) ρmin unless
    given.

    Range: as `bulk_modulus_gassmann`. A frame with no stiffness gives a suspension: the Reuss average.
    Source: Gassmann (1951), Über die Elastizität poröser Medien.

    >>> water = pk.Fluid.fixed(density=pk.Q("1 g/cm3"), bulk_modulus=pk.Q("2.8 GPa"))
    >>> pk.models.elastic_gassmann(pk.Q("12 GPa"), pk.Q("10 GPa"), pk.Q("37 GPa"), 2.65, 0.25, water).vp
    <3653.29 m/s>
    """
    bulk = checked_saturated_modulus(
        dry_bulk_modulus, mineral_bulk_modulus, fluid.bulk_modulus.m_as("GPa"), porosity
    )
    frame = (1 - porosity) * mineral_density if dry_density is None else dry_density
    return elastic_properties(bulk, dry_shear_modulus, frame + porosity * fluid.density.m_as("g/cm3"))
