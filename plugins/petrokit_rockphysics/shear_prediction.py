"""Shear velocity where there is no shear log and the pores hold hydrocarbons."""

from typing import Annotated

import numpy as np

import petrokit as pk
from petrokit_rockphysics.arguments import BulkDensity, Modulus, Porosity, ShaleVolume, Vp
from petrokit_rockphysics.elasticity import moduli_from_velocities, velocities_from_moduli
from petrokit_rockphysics.gassmann import checked_dry_modulus, gassmann_dry, gassmann_saturated
from petrokit_rockphysics.log_arrays import broadcast_logs
from petrokit_rockphysics.minerals import mineral
from petrokit_rockphysics.mixing_laws import hill

_MOST_ROUNDS = 100
_SETTLED = 1e-4  # m/s


@pk.model
def vs_gassmann(
    vp: Vp,
    rhob: BulkDensity,
    porosity: Porosity,
    vsh: ShaleVolume,
    fluid: pk.Fluid,
    brine: pk.Fluid,
    *,
    mineral_bulk_modulus: Modulus | None = None,
) -> Annotated[pk.Array, "m/s"]:
    """Shear velocity of sand and shale with any pore fluid, by Greenberg and Castagna's brine trends.

    From a trial Vs, the rock is substituted from `fluid` to `brine`, `vs_greenberg_castagna` gives its shear
    modulus, and that gives the next Vs, until it settles. Used directly in gas sand, the trends give too low
    a Vs. The minerals are quartz and clay unless their modulus is given. Brine with no state takes that of
    `fluid`.

    Range: consolidated sand and shale. Hydrocarbon-bearing samples with no possible dry frame are null, and
    counted.
    Source: Greenberg and Castagna (1992).

    >>> water, gas = pk.models.fluid_fixed(1.0, pk.Q("2.8 GPa")), pk.models.fluid_fixed(0.2, pk.Q("0.05 GPa"))
    >>> pk.models.vs_gassmann(pk.Q("3 km/s"), 2.05, 0.25, 0, fluid=gas, brine=water).round(0)
    <1849 m/s>
    """
    brine = brine.at(
        **{key: getattr(fluid, key) for key in ("pressure", "temperature") if getattr(brine, key) is None}
    )
    if mineral_bulk_modulus is None:
        ends = [mineral(name).bulk_modulus.m_as("GPa") for name in ("quartz", "clay")]
        mineral_bulk_modulus = hill(ends, broadcast_logs(1 - vsh, vsh))
    fluids = [part.bulk_modulus.m_as("GPa") for part in (fluid, brine)]
    gain = brine.density.m_as("g/cm3") - fluid.density.m_as("g/cm3")
    vp, rhob, porosity, vsh, solid, in_place, water, gain = broadcast_logs(
        vp, rhob, porosity, vsh, mineral_bulk_modulus, *fluids, gain
    )
    wet_density = rhob + porosity * gain
    is_wet = np.isclose(in_place, water, rtol=1e-9)
    trend = pk.models["vs_greenberg_castagna"].plain  # trial values are not the user's to be warned of
    vs = vp / 2
    for _ in range(_MOST_ROUNDS):
        bulk, shear = moduli_from_velocities(vp, vs, rhob)
        dry = np.clip(gassmann_dry(bulk, solid, in_place, porosity), 0, solid)
        wet = np.where(is_wet | (porosity == 0), bulk, gassmann_saturated(dry, solid, water, porosity))
        wet_vp = velocities_from_moduli(wet, shear, wet_density)[0]
        step = trend(wet_vp, vsh) * np.sqrt(wet_density / rhob) - vs
        vs = vs + step
        if not np.any(np.abs(step) > _SETTLED):
            break
    bulk = moduli_from_velocities(vp, vs, rhob)[0]
    dry = checked_dry_modulus(bulk, solid, in_place, np.where(is_wet, 0, porosity))
    return np.where((np.abs(step) <= _SETTLED) & ~np.isnan(dry), vs, np.nan)
