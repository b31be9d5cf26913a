"""A number with its unit, and how to write it in place of one that a user wrote."""

import math
import re
from typing import NamedTuple

import numpy as np

from petrokit._units.spellings import known_unit, parse_unit

_WRITTEN = re.compile(r"\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)(\s*(?:\[([^\]]*)\]|(\S.*?))?\s*)")
_PLAIN = ("", "v/v")  # these are not written after a number


class Amount(NamedTuple):
    """`unit` is also the one that a number written with none is read in, unless `bare_unit` says another."""

    size: float
    unit: str = ""
    bare_unit: str | None = None

    def __str__(self) -> str:
        """As the language writes it."""
        needs_unit = self.unit not in _PLAIN or self.bare_unit not in (None, *_PLAIN)
        return spelled(self.size) + (f" [{self.unit}]" if self.unit and needs_unit else "")

    def in_unit(self, unit: str) -> float:
        own, wanted = parse_unit(self.unit), parse_unit(unit, self.unit or None)
        if own.same(wanted) or not own.fits(wanted):
            return self.size
        # A conversion's long tail of digits would claim more than was picked.
        digits = max(len(spelled(abs(self.size)).replace(".", "").lstrip("0")) + 1, 4)
        return float(f"{own.convert(self.size, wanted):.{digits}g}")

    def in_place_of(self, old: str) -> str:
        """`old` with this number in place of its own, in the unit that it is written in."""
        match, amount = _WRITTEN.fullmatch(old), as_amount(old)
        if match is None or amount is None:
            return str(self)
        size = self.in_unit(amount.unit or self.bare_unit or self.unit)
        return old[: match.start(1)] + spelled(size) + match[2]


def as_amount(text: str) -> Amount | None:
    """`2.65`, `15%`, `900 [kg/m3]` or `900 kg/m3`. None for anything else, such as a formula."""
    match = _WRITTEN.fullmatch(text)
    if match is None or not math.isfinite(float(match[1])):
        return None
    unit = (match[3] or match[4] or "").strip()
    is_formula = match[4] is not None and match[4][0] in "*/+-^(.,"
    return None if is_formula or (unit and known_unit(unit) is None) else Amount(float(match[1]), unit)


def spelled(size: float) -> str:
    """The shortest digits that give the number, with no exponent at everyday sizes."""
    size = float(f"{size:.12g}") + 0  # adding zero turns -0 into 0
    return np.format_float_positional(size, trim="-") if not size or 1e-6 <= abs(size) < 1e9 else repr(size)
