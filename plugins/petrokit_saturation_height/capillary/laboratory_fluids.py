"""Which fluids a laboratory used, from what the user says or else from what its table shows."""

import re
from typing import NamedTuple

import numpy as np

import petrokit as pk
from petrokit_saturation_height.arguments import Rows, require
from petrokit_saturation_height.capillary.equations import MERCURY, PASCALS_PER_PSI, TENSIONS
from petrokit_saturation_height.column_headings import is_in, matching, words_of

_FLUID_WORDS = {
    "air-mercury": r"hg|mercury|micp",
    "air-brine": r"\b(air|gas|a|g) (brine|water|b|w)\b",
    "laboratory oil-brine": r"\b(oil|o) (brine|water|b|w)\b",
}
_ONLY_MERCURY = 2000  # psi; no centrifuge or porous plate goes higher
_ONLY_MERCURY_RADIUS = 0.015  # µm; nor enters smaller throats


class Laboratory(NamedTuple):
    basis: str  # what is assumed, and why
    is_mercury: bool
    tension: float = np.nan  # σ cos θ in dyn/cm
    radius: pk.Array | None = None  # µm at each row, where it is this that gives σ cos θ

    def tension_of(self, rows: Rows, psi: pk.Array) -> float:
        """For one plug, since a table may hold plugs that were converted to different fluids."""
        if self.radius is None:
            return self.tension
        least_rounded = np.argsort(-np.nan_to_num(np.minimum(self.radius[rows], psi)))[: len(psi) // 5 + 1]
        return float(np.median((self.radius[rows] * psi)[least_rounded]) * PASCALS_PER_PSI / 2000)


def stated_laboratory(fluids: str | None, tension: float | None) -> Laboratory | None:
    if tension is not None:
        is_mercury = fluids == "air-mercury" or tension > 0.8 * MERCURY
        return Laboratory(f"σ cos θ of {tension:.3g} dyn/cm, as given", is_mercury, tension)
    return Laboratory(f"{fluids}, as given", fluids == "air-mercury", TENSIONS[fluids]) if fluids else None


def shown_laboratory(table: pk.Table, headings: list[pk.Curve], highest_psi: float) -> Laboratory:
    """By a column of throat radii, the `headings` of pressure and saturation, or by the highest pressure."""
    for column in matching(table, r"throat.*rad|rad.*throat|^radius"):
        if is_in(column, "um"):
            radius = column.to("um").values
            is_mercury = np.nanmin(radius) < _ONLY_MERCURY_RADIUS or highest_psi > _ONLY_MERCURY
            return Laboratory(f"each plug's σ cos θ, from {column.name}", bool(is_mercury), radius=radius)
    for heading in headings:
        for fluids, pattern in _FLUID_WORDS.items():
            if re.search(pattern, f"{words_of(heading)} {heading.description.casefold()}"):
                basis = f"{fluids}, from the heading {heading.name}"
                return Laboratory(basis, fluids == "air-mercury", TENSIONS[fluids])
    require(
        highest_psi > _ONLY_MERCURY,
        "The table does not say which fluids the laboratory used. Give them, as in "
        "capillary_curves(fluids = 'air-brine'): 'air-mercury', 'air-brine' or 'laboratory oil-brine'.",
    )
    return Laboratory(f"air-mercury, since the pressure reaches {highest_psi:,.0f} psi", True, MERCURY)
