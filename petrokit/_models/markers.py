"""What an `Annotated` parameter may say beside its unit."""

import math
from collections.abc import Callable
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
