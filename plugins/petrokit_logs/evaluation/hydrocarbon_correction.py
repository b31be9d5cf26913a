"""Correcting the density and neutron logs for the hydrocarbon left in the flushed zone."""

from typing import Annotated

import numpy as np

import petrokit as pk
from petrokit_logs.arguments import Density, Fraction, Nphi, Proportion, Resistivity, Rhob, floats
from petrokit_logs.evaluation.porosity import porosity_density, porosity_neutron_density
from petrokit_logs.evaluation.saturation import Exponent, Factor, sw_archie

Hydrocarbon = Annotated[pk.Array, "g/cm3", pk.valid(0, 1.1)]
Sxo = Annotated[Proportion, pk.curve("SXO")]


@pk.model
def hydrogen_index_hydrocarbon(density: Hydrocarbon) -> Annotated[pk.Array, ""]:
    """The hydrogen index of oil or gas: what the neutron log reads in it, with water as 1.

    9ρ(4 - 2.5ρ)/(16 - 2.5ρ), for a density ρ in g/cm3 at reservoir conditions.

    Range: from dry gas to medium oil.
    Source: Gaymard and Poupon (1968).

    >>> pk.models.hydrogen_index_hydrocarbon(0.8)
    <1.02857>
    """
    return 9 * density * (4 - 2.5 * density) / (16 - 2.5 * density)


@pk.model
def apparent_density_hydrocarbon(density: Hydrocarbon) -> Annotated[pk.Array, "g/cm3"]:
    """The density of oil or gas as the density log senses it, by its electrons.

    2ρ(10 - 2.5ρ)/(16 - 2.5ρ), for a true density ρ in g/cm3 at reservoir conditions.

    Range: from dry gas to medium oil. It leaves out the tool's calibration to water-filled limestone.
    Source: Gaymard and Poupon (1968).

    >>> pk.models.apparent_density_hydrocarbon(0.8)
    <0.914286 g/cm3>
    """
    return 2 * density * (10 - 2.5 * density) / (16 - 2.5 * density)


@pk.model
def porosity_density_hydrocarbon(
    rhob: Rhob, sxo: Sxo, matrix: Density, filtrate: Density, hydrocarbon: Hydrocarbon
) -> Fraction:
    """Density porosity corrected for hydrocarbon.

    `porosity_density` with a pore fluid of sxo filtrate + (1 - sxo) ρa, where ρa is the apparent density of a
    hydrocarbon whose true density is `hydrocarbon`.

    Range: clean rock, with the tool reading only the flushed zone.
    Source: Gaymard and Poupon (1968).

    >>> pk.models.porosity_density_hydrocarbon(2.2, sxo=0.7, matrix=2.65, filtrate=1.0, hydrocarbon=0.2)
    <0.239814 v/v>
    """
    fluid = sxo * filtrate + (1 - sxo) * apparent_density_hydrocarbon.plain(hydrocarbon)
    return porosity_density.plain(rhob, matrix, fluid)


@pk.model
def porosity_neutron_hydrocarbon(nphi: Nphi, sxo: Sxo, hydrocarbon: Hydrocarbon) -> Fraction:
    """Neutron porosity corrected for hydrocarbon.

    nphi/(sxo + (1 - sxo) H), where H is the hydrogen index of a hydrocarbon of density `hydrocarbon`.

    Range: clean rock, with nphi on its own matrix. The excavation effect is left out, so in dry gas the
    result is still somewhat low.
    Source: Gaymard and Poupon (1968).

    >>> pk.models.porosity_neutron_hydrocarbon(0.2, sxo=0.7, hydrocarbon=0.2)
    <0.243328 v/v>
    """
    return nphi / (sxo + (1 - sxo) * hydrogen_index_hydrocarbon.plain(hydrocarbon))


@pk.model
def porosity_hydrocarbon(
    rhob: Rhob,
    nphi: Nphi,
    rxo: Annotated[Resistivity, pk.curve("RXO")],
    rmf: Resistivity,
    matrix: Density,
    filtrate: Density,
    hydrocarbon: Hydrocarbon,
    a: Factor = 1.0,
    m: Exponent = 2.0,
    n: Exponent = 2.0,
) -> Fraction:
    """Neutron-density porosity corrected for hydrocarbon, with the flushed-zone saturation found alongside.

    The porosity at which Archie's Sxo, from `rxo` and the filtrate's `rmf`, corrects the two logs to that
    same porosity in `porosity_neutron_density`.

    Range: clean rock, with nphi on its own matrix and rmf at formation temperature.
    Source: Gaymard and Poupon (1968).

    >>> print(f"{pk.models.porosity_hydrocarbon(2.18089, 0.20548, 3.2653, 0.1, 2.65, 1.0, 0.2):.3f}")
    0.250 v/v
    """

    def corrected(sxo: pk.Array) -> pk.Array:
        return porosity_neutron_density.plain(
            porosity_neutron_hydrocarbon.plain(nphi, sxo, hydrocarbon),
            porosity_density_hydrocarbon.plain(rhob, sxo, matrix, filtrate, hydrocarbon),
        )

    # Bisection, since plain iteration swings about in gas.
    low, high = np.zeros(()), np.ones(())
    for _ in range(40):
        sxo = (low + high) / 2
        wetter = sw_archie.plain(rxo, np.clip(corrected(sxo), 0, 1), rmf, a, m, n) > sxo
        low, high = np.where(wetter, sxo, low), np.where(wetter, high, sxo)
    return floats(corrected(high))
