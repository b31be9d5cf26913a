"""Brine, oil and gas by Batzle and Wang's equations, and their mixture by Wood's."""

from collections.abc import Sequence
from typing import Annotated, Any

import numpy as np

import petrokit as pk
from petrokit_rockphysics.arguments import Fraction
from petrokit_rockphysics.elasticity import moduli_from_velocities
from petrokit_rockphysics.log_arrays import broadcast_logs, complete_fractions, counted, null_where
from petrokit_rockphysics.mixing_laws import reuss, voigt

PorePressure = Annotated[pk.Array, "MPa", pk.valid(0), pk.calibrated(0, 100)]
Temperature = Annotated[pk.Array, "degC", pk.valid(-10, 350), pk.calibrated(0, 150)]
GasGravity = Annotated[pk.Array, "", pk.valid(0.5, 3), pk.calibrated(0.55, 1.8)]
OilGravity = Annotated[pk.Array, "degAPI", pk.valid(0, 100), pk.calibrated(5, 88)]
GasOilRatio = Annotated[pk.Array, "L/L", pk.valid(0)]

# Rows are powers of temperature, and columns are powers of pressure.
_WATER_VELOCITY = np.array(
    [
        [1402.85, 1.524, 3.437e-3, -1.197e-5],
        [4.871, -0.0111, 1.739e-4, -1.628e-6],
        [-0.04783, 2.747e-4, -2.135e-6, 1.237e-8],
        [1.487e-4, -6.503e-7, -1.455e-8, 1.327e-10],
        [-2.197e-7, 7.987e-10, 5.230e-11, -4.614e-13],
    ]
)


def _brine_density(p: Any, t: Any, s: Any) -> pk.Array:
    """In g/cm3, at a pressure in MPa, a temperature in degC and a weight fraction of salt."""
    water = 1 + 1e-6 * (
        t * (-80 - 3.3 * t + 0.00175 * t**2)
        + p * (489 - 2 * t + 0.016 * t**2 - 1.3e-5 * t**3)
        - p**2 * (0.333 + 0.002 * t)
    )
    coupling = 300 * p - 2400 * p * s + t * (80 + 3 * t - 3300 * s - 13 * p + 47 * p * s)
    return np.asarray(water + s * (0.668 + 0.44 * s + 1e-6 * coupling))


def _weight_fraction(grams_per_litre: pk.Array) -> pk.Array:
    """Of salt in a brine analysed at 20 degC. A litre of brine weighs over a kilogram, so g/L is not ppk."""
    fractions = np.linspace(0, 0.5, 501)
    concentrations = 1000 * fractions * _brine_density(0.101325, 20, fractions)
    inside = (grams_per_litre >= 0) & (grams_per_litre <= concentrations[-1])
    # What is impossible stays so, for the check of its range to find.
    return np.where(inside, np.interp(grams_per_litre, concentrations, fractions), grams_per_litre / 1000)


SaltContent = Annotated[pk.Array, "w/w", pk.converted_from("g/L", _weight_fraction)]
Salinity = Annotated[SaltContent, pk.valid(0, 0.5), pk.calibrated(0, 0.32)]


def _fluid(name: str, density: Any, bulk_modulus: Any) -> pk.Fluid:
    """What an equation of state returns: a fixed fluid, null where the equations have broken down."""
    bad = (density <= 0) | (bulk_modulus <= 0)
    fault = f"The equations give {name} no positive density and modulus"
    bulk_modulus = null_where(bulk_modulus, bad, fault, "Check its composition, pressure and temperature.")
    density = np.where(np.isnan(bulk_modulus), np.nan, density)
    return pk.Fluid.fixed(density=pk.Q(density, "g/cm3"), bulk_modulus=pk.Q(bulk_modulus, "GPa"), name=name)


def _liquid(name: str, density: Any, velocity: Any) -> pk.Fluid:
    """The same from a velocity, whose sign is kept so that a negative one is caught."""
    return _fluid(name, density, np.sign(velocity) * moduli_from_velocities(velocity, 0, density)[0])


@pk.model(on=pk.Fluid)
def brine_batzle_wang(
    pressure: PorePressure,
    temperature: Temperature,
    salinity: Salinity,
    *,
    salt_coefficient: Annotated[float, pk.valid(820, 1820)] = 820,
) -> pk.Fluid:
    """Density and bulk modulus of sodium chloride brine at a pore pressure and temperature.

    Polynomials in pressure, temperature and the weight fraction of salt S give density and velocity, and
    K = ρV². The velocity has a term -c S², where c is `salt_coefficient`. Most libraries have 820; 1820 is
    also in use, and lowers K by 1.4 % at 110,000 ppm. A salinity in g/L or mg/L is of the brine at 20 degC.

    Range: to 100 MPa and 320,000 ppm. The velocity is fitted to water up to 100 degC; above 150 degC it
    warns.
    Source: Batzle and Wang (1992), Seismic properties of pore fluids.

    >>> pk.models.brine_batzle_wang(pk.Q("30 MPa"), pk.Q(80, "degC"), pk.Q("50000 ppm")).density
    <1.01979 g/cm3>
    """
    p, t, s = broadcast_logs(pressure, temperature, salinity)
    velocity = (
        np.polynomial.polynomial.polyval2d(t, p, _WATER_VELOCITY)
        + s * (1170 - 9.6 * t + 0.055 * t**2 - 8.5e-5 * t**3 + 2.6 * p - 0.0029 * t * p - 0.0476 * p**2)
        + s**1.5 * (780 - 10 * p + 0.16 * p**2)
        - salt_coefficient * s**2
    )
    return _liquid("brine", _brine_density(p, t, s), velocity)


@pk.model(on=pk.Fluid)
def oil_batzle_wang(
    pressure: PorePressure,
    temperature: Temperature,
    api: OilGravity,
    *,
    gas_oil_ratio: GasOilRatio | None = None,
    gas_gravity: GasGravity | None = None,
) -> pk.Fluid:
    """Density and bulk modulus of dead or live oil at a pore pressure and temperature.

    Dead oil's density, 141.5/(API + 131.5), is corrected for pressure and temperature. Dissolved gas swells
    live oil by Standing's volume factor, and its velocity is that of a dead oil of lower density. A gas-oil
    ratio with no unit is in L/L (Sm3/Sm3); for field units write `pk.Q(450, "scf/bbl")`.

    Range: one liquid phase. It warns where the oil holds more gas than it can (below the bubble point).
    Source: Batzle and Wang (1992), Seismic properties of pore fluids.

    >>> oil = pk.Fluid.oil(29, gas_oil_ratio=80, gas_gravity=0.75)
    >>> oil.at(pk.Q("21.14 MPa"), pk.Q(89, "degC")).bulk_modulus.round(4)
    <0.8132 GPa>
    """
    p, t, gravity, ratio = broadcast_logs(
        pressure, temperature, api, 0 if gas_oil_ratio is None else gas_oil_ratio
    )
    standard = 141.5 / (gravity + 131.5)

    def pressed(density: pk.Array) -> pk.Array:
        return density + (0.00277 * p - 1.71e-7 * p**3) * (density - 1.15) ** 2 + 3.49e-4 * p

    density, equivalent = pressed(standard) / (0.972 + 3.81e-4 * (t + 17.78) ** 1.175), standard
    if np.any(ratio != 0):
        if gas_gravity is None:
            raise pk.PetrokitError("Live oil needs the gravity of its gas. Give gas_gravity, such as 0.75.")
        _warn_of_free_gas(
            ratio, 0.02123 * gas_gravity * (p * np.exp(4.072 / standard - 0.00377 * t)) ** 1.205
        )
        swelling = 0.972 + 0.00038 * (2.4 * ratio * np.sqrt(gas_gravity / standard) + t + 17.8) ** 1.175
        density = np.where(ratio == 0, density, pressed((standard + 0.0012 * gas_gravity * ratio) / swelling))
        equivalent = np.where(ratio == 0, standard, standard / (swelling * (1 + 0.001 * ratio)))
    velocity = (
        2096 * np.sqrt(equivalent / (2.6 - equivalent))
        - 3.7 * t
        + 4.64 * p
        + 0.0115 * (4.12 * np.sqrt(1.08 / equivalent - 1) - 1) * t * p
    )
    return _liquid("oil", density, velocity)


def _warn_of_free_gas(ratio: pk.Array, most: pk.Array) -> None:
    over = ratio > most
    if over.any():
        where = f" at {counted(int(over.sum()))}" if over.ndim else ""
        pk.warn(
            f"The oil is below its bubble point{where}: it can hold {np.min(most[over]):.3g} L/L of gas, "
            f"not {np.max(ratio[over]):.0f}. Lower gas_oil_ratio and mix in free gas, or give its unit if "
            "it is scf/bbl."
        )


@pk.model(on=pk.Fluid)
def gas_batzle_wang(pressure: PorePressure, temperature: Temperature, gas_gravity: GasGravity) -> pk.Fluid:
    """Density and adiabatic bulk modulus of hydrocarbon gas at a pore pressure and temperature.

    ρ = 28.8 G P/(Z R T) and K = γ P/(1 - (Pr/Z) dZ/dPr), where the compressibility factor Z and the ratio γ
    are fitted to the pseudo-reduced pressure Pr and temperature Tr of a gas of gravity G.

    Range: gravity 0.55 to 1.8. It warns where Tr is below 1.1, since such a gas is near to condensing.
    Source: Batzle and Wang (1992), Seismic properties of pore fluids.

    >>> pk.models.gas_batzle_wang(pk.Q("21.14 MPa"), pk.Q(89, "degC"), 0.75).bulk_modulus.round(4)
    <0.0455 GPa>
    """
    p, kelvin, gravity = broadcast_logs(pressure, temperature + 273.15, gas_gravity)
    tr, pr = kelvin / (94.72 + 170.75 * gravity), p / (4.892 - 0.4048 * gravity)
    if np.any(tr < 1.1):
        pk.warn(
            f"The gas is near or below its pseudo-critical temperature at {counted(int(np.sum(tr < 1.1)))}, "
            "where its equations are unreliable. Check gas_gravity and the temperature."
        )
    slope = 0.03 + 0.00527 * (3.5 - tr) ** 3
    decay = (0.45 + 8 * (0.56 - 1 / tr) ** 2) / tr
    tail = 0.109 * (3.85 - tr) ** 2 * np.exp(-decay * pr**1.2)
    z = slope * pr + 0.642 * tr - 0.007 * tr**4 - 0.52 + tail
    z_slope = slope - 1.2 * decay * pr**0.2 * tail
    gamma = 0.85 + 5.6 / (pr + 2) + 27.1 / (pr + 3.5) ** 2 - 8.7 * np.exp(-0.65 * (pr + 1))
    return _fluid(
        "gas", 28.8 * gravity * p / (8.31441 * z * kelvin), gamma * p / (1 - pr / z * z_slope) / 1e3
    )


@pk.model(on=pk.Fluid)
def mixture_wood(
    fluids: Sequence[pk.Fluid], saturations: Sequence[Fraction], *, patchiness: Fraction | None = None
) -> pk.Fluid:
    """Density and bulk modulus of fluids that share the pores, evenly or in patches.

    Density is the volume average. Evenly mixed, 1/K = Σ S/K (Wood); in patches, K = Σ S K. A `patchiness` p
    gives p times the patchy modulus plus 1 - p times Wood's. This is the default model of `Fluid.mixture`.

    Range: saturations that sum to one. The patchy form is an upper bound.
    Source: Wood (1955), A Textbook of Sound; Mavko, Mukerji and Dvorkin, The Rock Physics Handbook.

    >>> brine = pk.Fluid.fixed(density=pk.Q("1.05 g/cm3"), bulk_modulus=pk.Q("2.9589 GPa"))
    >>> oil = pk.Fluid.fixed(density=pk.Q("0.77 g/cm3"), bulk_modulus=pk.Q("0.8132 GPa"))
    >>> pk.models.mixture_wood([brine, oil], [0.3, 0.7]).bulk_modulus
    <1.0393 GPa>
    """
    shares = complete_fractions(saturations, len(fluids), "saturations")
    moduli = [fluid.bulk_modulus.m_as("GPa") for fluid in fluids]
    broadcast_logs(*moduli, *shares)
    modulus = reuss(moduli, shares)
    if patchiness is not None:
        modulus = modulus + patchiness * (voigt(moduli, shares) - modulus)
    density = voigt([fluid.density.m_as("g/cm3") for fluid in fluids], shares)
    return _fluid("mixture", density, modulus)
