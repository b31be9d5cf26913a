"""What an `Annotated` parameter may say beside its unit."""

import math
from collections.abc import Callable, Iterable
from typing import Any

import attrs


@attrs.frozen
class curve:
    """A well or zone supplies this argument: the curve of that mnemonic, or the best of its family."""

    mnemonic: str


@attrs.frozen
class _Range:
    low: float = -math.inf
    high: float = math.inf

    def __str__(self) -> str:
        if self.high == math.inf:
            return f"{self.low:g} and above"
        return f"up to {self.high:g}" if self.low == -math.inf else f"{self.low:g} to {self.high:g}"


class valid(_Range):
    """The physical domain, ends included, in the declared unit. Samples outside it become null."""


class calibrated(_Range):
    """The range that the model was made for. Samples outside it are computed, and counted in a warning."""


@attrs.frozen
class nullable:
    """The model itself deals with nulls in this argument, so they do not force a null result."""


@attrs.frozen
class converted_from:
    """An array may also come in `unit`, of another kind: `convert` takes its numbers to the declared unit."""

    unit: str
    convert: Callable[[Any], Any]


@attrs.frozen
class same_unit_as:
    """On a returned `pk.Curve`: it has the unit and family of this argument, even in a script."""

    argument: str


def _mnemonics(names: str | Iterable[str]) -> tuple[str, ...]:
    return (names,) if isinstance(names, str) else tuple(names)


@attrs.frozen
class quality_check:
    """On a returned flag: `petrokit qc` runs the model, and lists `problem` wherever it gives 1.

    It is run for each of a well's curves in the families of the mnemonics `curves`, and that curve is its
    first argument. See docs/quality-control.md.
    """

    problem: str
    curves: tuple[str, ...] = attrs.field(converter=_mnemonics)
