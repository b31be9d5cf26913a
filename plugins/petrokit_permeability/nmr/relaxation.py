"""The forward model: how pore fluids relax, diffuse and polarise, and the echoes that they give."""

from typing import Annotated, Literal

import numpy as np

import petrokit as pk
from petrokit_permeability.arguments import (
    Coefficient,
    Distribution,
    Fraction,
    Time,
    per_depth,
    require_positive,
)
from petrokit_permeability.nmr.bins import bin_times

_MHZ_PER_TESLA = 42.58
_GAMMA = 2 * np.pi * _MHZ_PER_TESLA * 1e6  # rad/(s T)
_SHAPE_FACTORS = {"sphere": 3, "tube": 2, "slot": 1}
_MOST_ECHOES = 1_000_000

Diffusivity = Annotated[pk.Array, "m2/s", pk.valid(0)]
Gradient = Annotated[pk.Array, "T/m", pk.valid(0)]
Relaxivity = Annotated[pk.Array, "um/ms", pk.valid(0)]
Temperature = Annotated[pk.Array, "K", pk.curve("TEMP"), pk.valid(0)]
Viscosity = Annotated[pk.Array, "cP", pk.valid(0)]
SurfaceToVolume = Annotated[pk.Array, "1/um", pk.valid(0)]
Milliseconds = Annotated[pk.Array, "ms"]


@pk.model
def larmor_frequency(field: Annotated[pk.Array, "T", pk.valid(0)]) -> Annotated[pk.Array, "MHz"]:
    """The frequency at which protons precess in a magnetic field.

    f = γ B0/2π, with γ/2π = 42.58 MHz/T.

    Range: hydrogen nuclei.
    Source: Coates, Xiao and Prammer (1999), NMR Logging Principles and Applications.

    >>> pk.models.larmor_frequency(pk.Q(500, "gauss"))
    <2.129 MHz>
    """
    return _MHZ_PER_TESLA * field


def _diffusion_rate(diffusivity: pk.Array, gradient: pk.Array, echo_spacing: pk.Array | float) -> pk.Array:
    """In 1/ms."""
    return diffusivity * (_GAMMA * gradient * echo_spacing / 1000) ** 2 / 12 / 1000


@pk.model
def t2_diffusion(diffusivity: Diffusivity, gradient: Gradient, echo_spacing: Time) -> Milliseconds:
    """The T2 of diffusion alone, in a field gradient.

    1/T2 = D (γ G TE)²/12.

    Range: free diffusion in a uniform gradient.
    Source: Carr and Purcell (1954).

    >>> pk.models.t2_diffusion(pk.Q(2.5e-9, "m2/s"), pk.Q(20, "G/cm"), pk.Q(1.2, "ms"))
    <1164.25 ms>
    """
    return 1 / _diffusion_rate(diffusivity, gradient, echo_spacing)


@pk.model
def t1_pore(t1_bulk: Time, relaxivity: Relaxivity, surface_to_volume: SurfaceToVolume) -> Milliseconds:
    """The T1 of a fluid that wets its pore.

    1/T1 = 1/T1bulk + ρ1 S/V. For a sphere, S/V = 3/r.

    Range: fast diffusion, so that the whole pore relaxes at one rate.
    Source: Brownstein and Tarr (1979).

    >>> pk.models.t1_pore(pk.Q(2, "s"), pk.Q(5, "um/s"), pk.Q(0.3, "1/um"))
    <500 ms>
    """
    return 1 / (1 / t1_bulk + relaxivity * surface_to_volume)


@pk.model
def t2_pore(
    t2_bulk: Time,
    relaxivity: Relaxivity,
    surface_to_volume: SurfaceToVolume,
    *,
    t2_diffusion: Time | None = None,
) -> Milliseconds:
    """The T2 of a fluid that wets its pore.

    1/T2 = 1/T2bulk + ρ2 S/V + 1/T2diffusion. For a sphere, S/V = 3/r.

    Range: fast diffusion, so that the whole pore relaxes at one rate.
    Source: Brownstein and Tarr (1979).

    >>> pk.models.t2_pore(pk.Q(2, "s"), pk.Q(5, "um/s"), pk.Q(0.3, "1/um"), t2_diffusion=pk.Q(500, "ms"))
    <250 ms>
    """
    return 1 / (
        1 / t2_bulk + relaxivity * surface_to_volume + (0 if t2_diffusion is None else 1 / t2_diffusion)
    )


@pk.model
def pore_radius_nmr(
    t2: Annotated[pk.Array, "ms", pk.curve("T2LM"), pk.valid(0)],
    relaxivity: Relaxivity,
    *,
    t2_bulk: Time | None = None,
    shape: Literal["sphere", "tube", "slot"] = "sphere",
) -> Annotated[pk.Array, "um"]:
    """The radius of a water-filled pore from its T2. Given a distribution's `axis`, the size of each bin.

    r = n ρ2/(1/T2 - 1/T2bulk), with n = 3 for a sphere, 2 for a tube and 1 for a slot's half-width.

    Range: fast diffusion and no gradient; null where T2 reaches `t2_bulk`.
    Source: Brownstein and Tarr (1979).

    >>> pk.models.pore_radius_nmr(pk.Q(100, "ms"), pk.Q(10, "um/s"))
    <3 um>
    """
    rate = 1 / t2 - (0 if t2_bulk is None else 1 / t2_bulk)
    return np.where(rate > 0, _SHAPE_FACTORS[shape] * relaxivity / rate, np.nan)


@pk.model
def diffusivity_water(
    temperature: Temperature, viscosity: Viscosity, *, coefficient: Coefficient = 2.0
) -> Annotated[pk.Array, "m2/s"]:
    """The self-diffusion coefficient of water.

    D = 2.0 T/(298 η) in 1e-5 cm²/s, with T in K and η in cP. Branco (2012) has a `coefficient` of 1.2,
    which is 40 % low.

    Range: bulk water; within 2.5 % of measurements from 25 to 100 °C.
    Source: the Stokes-Einstein form, checked against Holz, Heil and Sacco (2000).

    >>> pk.models.diffusivity_water(pk.Q(298, "K"), pk.Q(1, "cP"))
    <2e-09 m2/s>
    """
    return coefficient * 1e-9 * temperature / (298 * viscosity)


@pk.model
def diffusivity_oil(temperature: Temperature, viscosity: Viscosity) -> Annotated[pk.Array, "m2/s"]:
    """The self-diffusion coefficient of oil.

    D = 1.3 T/(298 η) in 1e-5 cm²/s, with T in K and η in cP.

    Range: dead oil.
    Source: Coates, Xiao and Prammer (1999), NMR Logging Principles and Applications.

    >>> pk.models.diffusivity_oil(pk.Q(298, "K"), pk.Q(2, "cP"))
    <6.5e-10 m2/s>
    """
    return 1.3e-9 * temperature / (298 * viscosity)


@pk.model
def diffusivity_gas(
    temperature: Temperature, density: Annotated[pk.Array, "g/cm3", pk.valid(0, 1)]
) -> Annotated[pk.Array, "m2/s"]:
    """The self-diffusion coefficient of gas.

    D = 0.085 T^0.9/ρ in 1e-5 cm²/s, with T in K and ρ in g/cm3.

    Range: methane at reservoir conditions.
    Source: Coates, Xiao and Prammer (1999), NMR Logging Principles and Applications.

    >>> pk.models.diffusivity_gas(pk.Q(100, "degC"), pk.Q(0.2, "g/cm3"))
    <8.77171e-08 m2/s>
    """
    return 0.085e-9 * temperature**0.9 / density


@pk.model
def polarisation_nmr(wait_time: Time, t1: Time) -> Annotated[pk.Array, "v/v"]:
    """The share of a fluid's signal that a wait time recovers.

    1 - exp(-TW/T1).

    Range: a tool at rest, or moving little during the wait.
    Source: Bloch (1946).

    >>> pk.models.polarisation_nmr(pk.Q(3, "s"), pk.Q(1, "s"))
    <0.950213 v/v>
    """
    return -np.expm1(-wait_time / t1)


@pk.model
def simulate_echoes(
    distribution: Distribution,
    echo_spacing: Annotated[float, "ms"],
    count: Annotated[int, pk.valid(1, _MOST_ECHOES)],
    *,
    wait_time: Annotated[float, "ms"] | None = None,
    gradient: Gradient | None = None,
    t1_t2: float = 1.65,
    water_hydrogen_index: Coefficient = 1,
    water_diffusivity: Annotated[Diffusivity, pk.nullable] | None = None,
    oil: Fraction | None = None,
    oil_t2: Annotated[Time, pk.nullable] | None = None,
    oil_hydrogen_index: Annotated[Coefficient, pk.nullable] = 1,
    oil_diffusivity: Annotated[Diffusivity, pk.nullable] | None = None,
    gas: Fraction | None = None,
    gas_t2: Annotated[Time, pk.nullable] | None = None,
    gas_hydrogen_index: Annotated[Coefficient, pk.nullable] | None = None,
    gas_diffusivity: Annotated[Diffusivity, pk.nullable] | None = None,
    noise: Annotated[float, "v/v", pk.valid(0, 1)] = 0.0,
    seed: Annotated[int, pk.valid(0)] = 0,
) -> Annotated[pk.Curve, "v/v"]:
    """CPMG echo trains from water in water-wet pores, oil and gas.

    g(t) = Σ f HI (1 - exp(-TW/T1)) exp(-t/T2 - t D (γ G TE)²/12) + noise. The sum is over the bins of
    `distribution`, which is the water, with T1 = `t1_t2` T2; and over one term each for the volumes `oil`
    and `gas`, which do not touch the grains and so have T1 equal to their bulk T2. With a `gradient`, each
    fluid needs its diffusivity. With no `wait_time`, all is polarised.

    Range: water-wet rock, and free diffusion.
    Source: Coates, Xiao and Prammer (1999), NMR Logging Principles and Applications.

    >>> water = pk.models.t2_distribution(pk.Q([5, 15], "pu"), t2=[10, 100])
    >>> pk.models.simulate_echoes(water, pk.Q(1, "ms"), 3).values.round(4)
    array([[0.1937, 0.188 , 0.1826]])
    """
    require_positive(echo_spacing=echo_spacing, wait_time=wait_time, t1_t2=t1_t2)
    t2, depths = bin_times(distribution), len(distribution)
    times = echo_spacing * np.arange(1.0, count + 1)

    def column(name: str, value: pk.Array | float | None) -> pk.Array:
        if value is None:
            raise pk.PetrokitError(f"simulate_echoes needs {name}= too.")
        return per_depth(value, depths, name)[:, None]

    def polarised(t1: pk.Array) -> pk.Array:
        return np.ones_like(t1) if wait_time is None else -np.expm1(-wait_time / t1)

    def seen(fluid: str, hydrogen_index: pk.Array | float | None, diffusivity: pk.Array | None) -> pk.Array:
        share = column(f"{fluid}_hydrogen_index", hydrogen_index)
        if gradient is None:
            return share
        spread = column(f"{fluid}_diffusivity", diffusivity)
        return share * np.exp(-times * _diffusion_rate(spread, column("gradient", gradient), echo_spacing))

    echoes = (distribution.values * polarised(t1_t2 * t2)) @ np.exp(-times / t2[:, None])
    echoes *= seen("water", water_hydrogen_index, water_diffusivity)
    for fluid, volume, bulk, hydrogen_index, diffusivity in (
        ("oil", oil, oil_t2, oil_hydrogen_index, oil_diffusivity),
        ("gas", gas, gas_t2, gas_hydrogen_index, gas_diffusivity),
    ):
        if volume is not None:
            own = column(f"{fluid}_t2", bulk)
            decay = polarised(own) * np.exp(-times / own)
            echoes += column(fluid, volume) * decay * seen(fluid, hydrogen_index, diffusivity)
    if noise:
        echoes += np.random.default_rng(seed).normal(0, noise, echoes.shape)
    return pk.Curve("ECHO", echoes, "v/v", depth=distribution.depth, axis=pk.Q(times, "ms"))
