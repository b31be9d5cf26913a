"""A unit reduced to numbers, so that checking and converting need no pint Quantity."""

import math
from collections.abc import Iterable
from functools import lru_cache
from typing import Any

import attrs

from petrokit._base.errors import UnitError

Powers = tuple[tuple[str, float], ...]
TEMPERATURE: Powers = (("[temperature]", 1.0),)
LENGTH: Powers = (("[length]", 1.0),)


def combine(*groups: Iterable[tuple[str, float]]) -> Powers:
    """The product of powers: those of one name are added, and any that cancel are dropped."""
    total: dict[str, float] = {}
    for group in groups:
        for name, power in group:
            total[name] = total.get(name, 0.0) + power
    return tuple((name, round(power, 9)) for name, power in total.items() if abs(power) > 1e-8)


@attrs.frozen(cache_hash=True)
class Unit:
    """`value * scale + offset` is in base units."""

    factors: Powers  # the symbols it is made of
    dimensions: Powers
    scale: float
    offset: float = 0.0
    is_temperature: bool = False  # a point on a scale, not a difference

    @property
    def symbol(self) -> str:
        if len(self.factors) == 1 and self.factors[0][1] == 1:
            return self.factors[0][0]
        above = "*".join(_raised(name, power, False) for name, power in self.factors if power > 0)
        below = "".join("/" + _raised(name, -power, True) for name, power in self.factors if power < 0)
        return (above or "1") + below if below else above

    def __str__(self) -> str:
        return self.symbol

    def fits(self, other: "Unit") -> bool:
        """Whether one converts to the other."""
        return self.dimensions == other.dimensions and self.is_temperature == other.is_temperature

    def same(self, other: "Unit") -> bool:
        """Whether a number means the same in both."""
        return (
            self.fits(other)
            and math.isclose(self.scale, other.scale, rel_tol=1e-12)
            and self.offset == other.offset
        )

    def conversion(self, target: "Unit") -> tuple[float, float]:
        """The factor, and then the shift, that take a number in this unit to `target`."""
        if not self.fits(target):
            reason = ""
            if self.dimensions == target.dimensions:
                reason = ": one is a temperature and the other a difference of temperatures"
            source, goal = (unit.symbol or "a pure number" for unit in (self, target))
            raise UnitError(f"Cannot convert {source} to {goal}{reason}.")
        return _conversion(self, target)

    def convert(self, values: Any, target: "Unit") -> Any:
        if self is target:
            return values
        factor, shift = self.conversion(target)
        if factor < 1 and factor == 1 / round(1 / factor):
            values = values / round(1 / factor)  # 35/100 is 0.35, and 35*0.01 is not
        elif factor != 1:
            values = values * factor
        return values + shift if shift else values

    def __mul__(self, other: "Unit") -> "Unit":
        if not other.dimensions and other.scale == 1:
            return self if self.dimensions or self.scale != 1 else PURE
        if not self.dimensions and self.scale == 1:
            return other
        dimensions = tuple(sorted(combine(self.dimensions, other.dimensions)))
        scale = self.scale * other.scale
        if not dimensions and math.isclose(scale, 1, rel_tol=1e-12):
            return PURE
        return Unit(combine(self.factors, other.factors), dimensions, scale)

    def __pow__(self, power: float) -> "Unit":
        if power == 1:
            return self
        if not self.dimensions and self.scale == 1:
            return PURE
        try:
            scale = self.scale**power
        except OverflowError:
            scale = math.inf
        if not 1e-250 < scale < 1e250:
            raise UnitError(f"The power {power:g} of {self.symbol} is too large to be a unit.")
        return Unit(
            combine((name, own * power) for name, own in self.factors),
            combine((name, own * power) for name, own in self.dimensions),
            scale,
        )

    def __truediv__(self, other: "Unit") -> "Unit":
        return self * other**-1


@lru_cache(maxsize=4096)
def _conversion(source: Unit, target: Unit) -> tuple[float, float]:
    # Fifteen digits drop the dust that would turn 1000 into 999.9999999999999.
    factor, inverse = source.scale / target.scale, target.scale / source.scale
    if math.isclose(inverse, round(inverse), rel_tol=1e-14):
        factor = 1 / round(inverse)
    elif math.isclose(factor, float(f"{factor:.10g}"), rel_tol=1e-14):
        factor = float(f"{factor:.10g}")
    return factor, float(f"{(source.offset - target.offset) / target.scale:.14g}")


def _raised(symbol: str, power: float, below: bool) -> str:
    """A factor as it is written, in brackets where it would otherwise be misread."""
    compound = any(sign in symbol for sign in "/*. ") or symbol[-1].isdigit()
    if power == 1:
        return f"({symbol})" if compound and below else symbol
    if compound:
        return f"({symbol})^{power:.10g}"
    return f"{symbol}{power:g}" if power in (2, 3) else f"{symbol}^{power:.10g}"


PURE = Unit((), (), 1.0)
