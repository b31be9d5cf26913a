"""Fluids and Rocks for scripts, which cannot call methods."""

from collections.abc import Sequence
from typing import Annotated, Any

import numpy as np

import petrokit as pk
from petrokit_rockphysics.arguments import BulkDensity, Fraction, Porosity, Pressure, VpLog, Vs
from petrokit_rockphysics.dry_frames import Adhesion, Coordination, CriticalPorosity
from petrokit_rockphysics.fluids import SaltContent
from petrokit_rockphysics.log_arrays import complete_fractions, null_where
from petrokit_rockphysics.minerals import Material
from petrokit_rockphysics.pressure_sensitivity import Sensitivity

# The equation of state has the ranges, so that a sample is counted once.
Number = Annotated[pk.Array, ""]


def _quantity(values: pk.Array | None, unit: str) -> pk.Quantity | None:
    return None if values is None else pk.Q(values, unit)


def _shares(parts: Sequence[Any], fractions: Sequence[pk.Array], what: str) -> dict[Any, pk.Array]:
    """Each part with its fraction. One that is listed twice gets the sum."""
    shares: dict[Any, pk.Array] = {}
    for part, share in zip(parts, complete_fractions(fractions, len(parts), what), strict=True):
        shares[part] = np.asarray(shares.get(part, 0) + share)
    return shares


@pk.model(on=pk.Fluid)
def fluid_brine(
    salinity: SaltContent,
    *,
    salt_coefficient: float | None = None,
    model: str = "brine_batzle_wang",
) -> pk.Fluid:
    """Brine of a given salinity, as `Fluid.brine` makes it.

    `fluid_at` gives it a pressure and temperature. Its `density`, `bulk_modulus` and `velocity` then come
    from `model`.

    Range: that of `model`.
    Source: Batzle and Wang (1992), by default.

    >>> pk.models.fluid_brine(pk.Q("110000 ppm"))
    <Fluid brine: salinity 110000 ppm>
    """
    salinity = null_where(salinity, salinity > 1, "Salinity is above 100 %", "Give its unit: 110000 [ppm].")
    return pk.Fluid.brine(pk.Q(salinity, "w/w").to("ppm"), salt_coefficient=salt_coefficient, model=model)


@pk.model(on=pk.Fluid)
def fluid_oil(
    api: Annotated[pk.Array, "degAPI"],
    *,
    gas_oil_ratio: Annotated[pk.Array, "L/L"] | None = None,
    gas_gravity: Number | None = None,
    model: str = "oil_batzle_wang",
) -> pk.Fluid:
    """Dead or live oil, as `Fluid.oil` makes it.

    Live oil has a `gas_oil_ratio` and a `gas_gravity`. `fluid_at` gives it a pressure and temperature.

    Range: that of `model`.
    Source: Batzle and Wang (1992), by default.

    >>> pk.models.fluid_oil(29)
    <Fluid oil: api 29 degAPI>
    """
    ratio = _quantity(gas_oil_ratio, "L/L")
    return pk.Fluid.oil(pk.Q(api, "degAPI"), gas_oil_ratio=ratio, gas_gravity=gas_gravity, model=model)


@pk.model(on=pk.Fluid)
def fluid_gas(gas_gravity: Number, *, model: str = "gas_batzle_wang") -> pk.Fluid:
    """Hydrocarbon gas of a given density relative to air, as `Fluid.gas` makes it.

    `fluid_at` gives it a pressure and temperature.

    Range: that of `model`.
    Source: Batzle and Wang (1992), by default.

    >>> pk.models.fluid_gas(0.75)
    <Fluid gas: gas_gravity 0.75>
    """
    return pk.Fluid.gas(gas_gravity, model=model)


@pk.model(on=pk.Fluid)
def fluid_fixed(
    density: Annotated[pk.Array, "g/cm3", pk.valid(0, 5)],
    bulk_modulus: Annotated[pk.Array, "GPa", pk.valid(0, 50)],
    *,
    name: str = "fluid",
) -> pk.Fluid:
    """A fluid of known density and bulk modulus, as `Fluid.fixed` makes it.

    Neither changes with pressure or temperature.

    Range: the conditions at which the two were measured.
    Source: none needed.

    >>> pk.models.fluid_fixed(1.0, pk.Q("2.25 GPa")).velocity
    <1500 m/s>
    """
    return pk.Fluid.fixed(density=pk.Q(density, "g/cm3"), bulk_modulus=pk.Q(bulk_modulus, "GPa"), name=name)


@pk.model(on=pk.Fluid)
def fluid_mixture(
    fluids: Sequence[pk.Fluid],
    saturations: Sequence[Fraction],
    *,
    patchiness: Fraction | None = None,
    model: str = "mixture_wood",
) -> pk.Fluid:
    """Fluids that share the pores, as `Fluid.mixture` makes them.

    Given one saturation fewer than the fluids, the last fluid fills the rest: `fluid_mixture({BRINE, OIL},
    {SW})`.

    Range: saturations that sum to one; other samples are null, and counted.
    Source: Wood (1955), by default.

    >>> pk.models.fluid_mixture([pk.Fluid.oil(29), pk.Fluid.gas(0.75)], [0.9])
    <Fluid oil + gas: oil_saturation 0.9 v/v, gas_saturation 0.1 v/v>
    """
    return pk.Fluid.mixture(_shares(fluids, saturations, "saturations"), patchiness=patchiness, model=model)


@pk.model(on=pk.Fluid)
def fluid_at(
    fluid: pk.Fluid, pressure: Pressure | None = None, temperature: Annotated[pk.Array, "degC"] | None = None
) -> pk.Fluid:
    """A fluid at a pore pressure and temperature, as `Fluid.at` gives it.

    Either may be a curve. One that is not given stays as it was.

    Range: that of the fluid's equations.
    Source: that of the fluid's equations.

    >>> pk.models.fluid_at(pk.Fluid.gas(0.75), pk.Q("21.14 MPa"), pk.Q(89, "degC")).density.round(4)
    <0.1764 g/cm3>
    """
    return fluid.at(_quantity(pressure, "MPa"), _quantity(temperature, "degC"))


@pk.model
def rock_from_logs(
    vp: VpLog,
    vs: Vs,
    rhob: BulkDensity,
    porosity: Porosity,
    fluid: pk.Fluid,
    minerals: Sequence[Material],
    fractions: Sequence[Fraction] = (),
    *,
    effective_pressure: Pressure | None = None,
    sensitivity: Sensitivity | None = None,
    mixing: str = "moduli_hill",
) -> pk.Rock:
    """The rock whose dry frame explains measured logs, as `Rock.from_logs` makes it.

    `fluid` is the fluid that the logs saw. `fractions` are shares of the solid, and the last may be left out.
    A scenario that changes pressure needs `effective_pressure` and `sensitivity`.

    Range: samples whose dry bulk modulus falls outside 0 to the mineral's are null, and counted.
    Source: Gassmann (1951).

    >>> water, quartz = pk.models.fluid_fixed(1.0, pk.Q("2.8 GPa")), pk.models.mineral("quartz")
    >>> vp, vs = pk.Q([3000], "m/s"), pk.Q([1500], "m/s")
    >>> pk.models.rock_from_logs(vp, vs, 2.2, 0.25, water, quartz).shear_modulus
    <[4.95] GPa>
    """
    return pk.Rock.from_logs(
        vp,
        pk.Q(vs, "m/s"),
        pk.Q(rhob, "g/cm3"),
        minerals=_shares(minerals, fractions, "mineral fractions"),
        porosity=porosity,
        fluid=fluid,
        effective_pressure=_quantity(effective_pressure, "MPa"),
        sensitivity=sensitivity,
        mixing=mixing,
    )


@pk.model
def rock_from_minerals(
    porosity: Porosity,
    fluid: pk.Fluid,
    minerals: Sequence[Material],
    fractions: Sequence[Fraction] = (),
    *,
    effective_pressure: Pressure | None = None,
    sensitivity: Sensitivity | None = None,
    mixing: str = "moduli_hill",
    frame: str = "frame_nur",
    critical_porosity: CriticalPorosity | None = None,
    coordination_number: Coordination | None = None,
    adhesion: Adhesion | None = None,
) -> pk.Rock:
    """A rock modelled from its minerals, porosity and fluid, as `Rock` makes it.

    `mixing` averages the minerals, `frame` gives the dry rock, and Gassmann's equation adds the fluid. The
    last three arguments go to the frame.

    Range: that of `frame`.
    Source: that of `frame`; Gassmann (1951).

    >>> water = pk.models.fluid_fixed(1.0, pk.Q("2.8 GPa"))
    >>> pk.models.rock_from_minerals(0.2, water, pk.models.mineral("quartz")).shear_modulus
    <22 GPa>
    """
    return pk.Rock(
        _shares(minerals, fractions, "mineral fractions"),
        porosity,
        fluid,
        effective_pressure=_quantity(effective_pressure, "MPa"),
        sensitivity=sensitivity,
        mixing=mixing,
        frame=frame,
        critical_porosity=critical_porosity,
        coordination_number=coordination_number,
        adhesion=adhesion,
    )
