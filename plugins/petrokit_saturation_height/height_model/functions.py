"""The four saturation-height functions, on plain arrays."""

from collections.abc import Mapping
from typing import Literal, NamedTuple

import numpy as np

import petrokit as pk
from petrokit_saturation_height.arguments import GRAVITY
from petrokit_saturation_height.capillary.equations import PASCALS_PER_PSI, bulk_volume_thomeer, leverett_j

Function = Literal["leverett", "brooks_corey", "thomeer", "cuddy"]
Coefficients = Mapping[str, float]

_ENTRY = ("entry_pressure", "permeability_exponent", "porosity_exponent")
_IRREDUCIBLE = ("swirr", "swirr_slope")
COEFFICIENTS = {
    "leverett": ("a", "b", *_IRREDUCIBLE),
    "brooks_corey": (*_ENTRY, "b", *_IRREDUCIBLE),
    "thomeer": (*_ENTRY, "g", *_IRREDUCIBLE),
    "cuddy": ("a", "b"),
}
# With these, the entry pressure scales from rock to rock as Leverett's does.
DEFAULTS = {"swirr": 0.0, "swirr_slope": 0.0, "permeability_exponent": -0.5, "porosity_exponent": 0.5}
REFERENCE_POROSITY, REFERENCE_PERMEABILITY = 0.2, 100.0  # of the rock whose entry pressure is given; mD


class Form(NamedTuple):
    """A function, and the reservoir's fluids."""

    function: str
    density_difference: float  # kg/m3
    tension: float  # σ cos θ in dyn/cm

    def psi(self, height: pk.Array) -> pk.Array:
        return height * self.density_difference * GRAVITY / PASCALS_PER_PSI

    def j(self, height: pk.Array, porosity: pk.Array, permeability: pk.Array) -> pk.Array:
        return leverett_j.plain(self.psi(height) * PASCALS_PER_PSI, porosity, permeability, self.tension)

    def sw(
        self, terms: Coefficients, height: pk.Array, porosity: pk.Array, permeability: pk.Array
    ) -> pk.Array:
        """1 below the free-water level, and in rock with no pores or no permeability."""
        above = np.maximum(height, 1e-12)
        pores, flow = np.maximum(porosity, 1e-12), np.maximum(permeability, 1e-12)
        if self.function == "cuddy":
            sw, is_tight = terms["a"] * above ** terms["b"] / pores, porosity == 0
        else:
            floor = irreducible(terms, flow)
            sw = floor + (1 - floor) * np.minimum(self._normalised(terms, above, pores, flow), 1)
            is_tight = (porosity == 0) | (permeability == 0)
        return np.where((height <= 0) | (is_tight & (height > 0)), 1, np.minimum(sw, 1))

    def _normalised(
        self, terms: Coefficients, height: pk.Array, porosity: pk.Array, permeability: pk.Array
    ) -> pk.Array:
        """The share of the movable water that is left."""
        if self.function == "leverett":
            return np.asarray(terms["a"] * self.j(height, porosity, permeability) ** -terms["b"])
        entry = (
            terms["entry_pressure"]
            * (permeability / REFERENCE_PERMEABILITY) ** terms["permeability_exponent"]
        )
        entry = entry * (porosity / REFERENCE_POROSITY) ** terms["porosity_exponent"]
        if self.function == "brooks_corey":
            return np.asarray((entry / self.psi(height)) ** terms["b"])
        return 1 - bulk_volume_thomeer.plain(self.psi(height), np.array(1.0), entry, np.array(terms["g"]))

    def equation(self, terms: Coefficients) -> str:
        if self.function == "cuddy":
            return f"φ Sw = {terms['a']:.4g} H^{terms['b']:.4g}"
        slope = terms["swirr_slope"]
        floor = (
            f"Swirr = {terms['swirr']:.3g}"
            + f" {'-' if slope < 0 else '+'} {abs(slope):.3g} log10 k" * bool(slope)
        )
        if self.function == "leverett":
            return f"Swn = {terms['a']:.4g} J^{-terms['b']:.4g}, {floor}"
        shape = f"1 - exp(-{terms['g']:.3g}/log10(Pc/Pe))" if "g" in terms else f"(Pe/Pc)^{terms['b']:.3g}"
        by_rock = f"(k/100)^{terms['permeability_exponent']:.3g} (φ/0.2)^{terms['porosity_exponent']:.3g}"
        return f"Swn = {shape}, Pe = {terms['entry_pressure']:.4g} psi {by_rock}, {floor}"


def irreducible(terms: Coefficients, permeability: pk.Array) -> pk.Array:
    return np.asarray(np.clip(terms["swirr"] + terms["swirr_slope"] * np.log10(permeability), 0, 1))
