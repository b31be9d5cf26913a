"""Capillary pressure as height and as throat size, and what is read from its curves."""

from typing import Annotated, Literal

import numpy as np

import petrokit as pk
from petrokit_saturation_height.arguments import GRAVITY, Permeability, Porosity, Tension

Fluids = Literal["air-mercury", "air-brine", "laboratory oil-brine", "oil-brine", "gas-brine"]
TENSIONS: dict[str, float] = {  # σ cos θ in dyn/cm
    "air-mercury": 367.0,
    "air-brine": 72.0,
    "laboratory oil-brine": 42.0,
    "oil-brine": 26.0,
    "gas-brine": 50.0,
}
MERCURY = TENSIONS["air-mercury"]
PASCALS_PER_PSI = 6894.757293168361
_SQUARE_METRES_PER_MD = 9.869232667e-16

Pressure = Annotated[pk.Array, "Pa"]
MercuryPressure = Annotated[pk.Array, "psi", pk.valid(0)]
BulkVolume = Annotated[pk.Array, "v/v", pk.valid(0, 1)]
GeometricalFactor = Annotated[pk.Array, "", pk.valid(0)]


@pk.model
def adhesion_tension(fluids: Fluids) -> Annotated[float, "dyn/cm"]:
    """The usual σ cos θ of a pair of fluids, with which capillary pressure scales.

    367 dyn/cm for air-mercury, 72 for air-brine and 42 for oil-brine in the laboratory; and in the reservoir,
    26 for oil-brine and 50 for gas-brine.

    Range: water-wet rock. A reservoir's own value can be far lower.
    Source: values in common use in core analysis.

    >>> pk.models.adhesion_tension("air-brine")
    <72 dyn/cm>
    """
    return TENSIONS[fluids]


@pk.model
def capillary_pressure_reservoir(
    capillary_pressure: Annotated[pk.Array, "psi"], laboratory_tension: Tension, tension: Tension = 26.0
) -> Annotated[pk.Array, "psi"]:
    """A laboratory's capillary pressure, for the reservoir's fluids.

    Pc times the reservoir's σ cos θ, `tension`, over the laboratory's. `adhesion_tension` gives usual values.

    Range: drainage, with no correction for stress or clay-bound water.
    Source: the Young-Laplace equation; Purcell (1949).

    >>> pk.models.capillary_pressure_reservoir(pk.Q(367, "psi"), pk.models.adhesion_tension("air-mercury"))
    <26 psi>
    """
    return np.asarray(capillary_pressure * tension / laboratory_tension)


@pk.model
def height_above_free_water(
    capillary_pressure: Pressure, density_difference: Annotated[pk.Array, "kg/m3", pk.valid(0, 1500)]
) -> Annotated[pk.Array, "m"]:
    """The height at which buoyancy gives a capillary pressure.

    Pc/(Δρ g), where Δρ is the water's density less the hydrocarbon's.

    Range: Pc and the densities for the reservoir's fluids.
    Source: hydrostatics.

    >>> print(f"{pk.models.height_above_free_water(pk.Q(10, 'psi'), pk.Q(300, 'kg/m3')):.4f}")
    23.4357 m
    """
    return capillary_pressure / (density_difference * GRAVITY)


@pk.model
def leverett_j(
    capillary_pressure: Pressure, porosity: Porosity, permeability: Permeability, tension: Tension = 26.0
) -> Annotated[pk.Array, ""]:
    """Leverett's J: capillary pressure with the size of the pores taken out.

    Pc sqrt(k/φ)/(σ cos θ), a pure number. `tension` is σ cos θ for the fluids of Pc.

    Range: rocks whose pores are alike in shape.
    Source: Leverett (1941).

    >>> print(f"{pk.models.leverett_j(pk.Q(10, 'psi'), 0.2, 100):.5f}")
    1.86283
    """
    return np.asarray(
        capillary_pressure * np.sqrt(permeability * _SQUARE_METRES_PER_MD / porosity) / (tension / 1000)
    )


@pk.model
def throat_radius(
    capillary_pressure: Annotated[pk.Array, "kPa", pk.valid(0)], tension: Tension = MERCURY
) -> Annotated[pk.Array, "um"]:
    """The radius of the pore throats that a capillary pressure just enters.

    2 σ cos θ/Pc, where `tension` is σ cos θ, by default mercury's.

    Range: throats taken as round tubes.
    Source: Washburn (1921).

    >>> print(f"{pk.models.throat_radius(pk.Q(100, 'psi')):.3f}")
    1.065 um
    """
    return np.asarray(2 * tension / capillary_pressure)


@pk.model
def bulk_volume_thomeer(
    capillary_pressure: Annotated[pk.Array, "psi"],
    bulk_volume: BulkVolume,
    entry_pressure: Annotated[pk.Array, "psi", pk.valid(0)],
    g: GeometricalFactor,
) -> Annotated[pk.Array, "v/v"]:
    """The share of the rock that mercury fills in one pore system, by Thomeer's hyperbola.

    BV∞ exp(-G/log10(Pc/Pd)) above the entry pressure Pd, and zero below. Add one for each pore system.

    Range: drainage.
    Source: Thomeer (1960).

    >>> filled = pk.models.bulk_volume_thomeer(pk.Q(100, "psi"), 0.2, pk.Q(10, "psi"), 0.3)
    >>> print(f"{filled.to('%'):.4f}")
    14.8164 %
    """
    decades = np.log10(np.maximum(capillary_pressure / entry_pressure, 1))
    return np.asarray(bulk_volume * np.exp(-g / np.maximum(decades, 1e-12)))


@pk.model
def perm_thomeer(
    bulk_volume: BulkVolume, entry_pressure: MercuryPressure, g: GeometricalFactor
) -> Annotated[pk.Array, "mD"]:
    """Permeability from the Thomeer hyperbola of the largest pore system.

    3.8068 G^-1.3334 (BV∞/Pd)², with BV∞ in percent and Pd in psi of mercury.

    Range: air permeability, above about 0.1 mD.
    Source: Thomeer (1983).

    >>> print(f"{pk.models.perm_thomeer(0.2, pk.Q(10, 'psi'), 0.3):.4f}")
    75.8275 mD
    """
    return np.asarray(3.8068 * g**-1.3334 * (100 * bulk_volume / entry_pressure) ** 2)


@pk.model
def perm_swanson(bulk_volume: BulkVolume, capillary_pressure: MercuryPressure) -> Annotated[pk.Array, "mD"]:
    """Permeability from the apex of a mercury curve, where the volume filled over the pressure is highest.

    399 (BV/Pc)^1.691, with BV in percent of the rock and Pc in psi of mercury.

    Range: air permeability of clean sandstones and carbonates; a curve corrected for closure.
    Source: Swanson (1981).

    >>> print(f"{pk.models.perm_swanson(0.05, pk.Q(10, 'psi')):.3f}")
    123.575 mD
    """
    return np.asarray(399 * (100 * bulk_volume / capillary_pressure) ** 1.691)
