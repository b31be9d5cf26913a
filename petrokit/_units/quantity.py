"""pint Quantities that read and print the trade's spellings."""

import re
import sys
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np
import numpy.typing as npt
import pint

from petrokit._base.errors import UnitError
from petrokit._units.registry import registry
from petrokit._units.spellings import from_pint, parse_unit, to_pint
from petrokit._units.unit import Unit

Array = npt.NDArray[np.float64]

_NUMBER_AND_UNIT = re.compile(r"\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*(.*)", re.DOTALL)

if TYPE_CHECKING:
    _PintQuantity = pint.Quantity[Any]
else:
    _PintQuantity = registry().Quantity


class Quantity(_PintQuantity):
    """A number or an array with its unit. Make one with `Q`; take numbers out with `.m_as(unit)`."""

    _depth: Any = None  # set on the logs of a Rock or a Fluid, so that a well can place them
    # Set on what a model, a Rock or a Fluid computes: the description and provenance of a curve made of it.
    # A change of unit keeps it, and arithmetic does not.
    _origin: Callable[[], tuple[str, Any]] | None = None

    @property
    def unit(self) -> str:
        """The unit as petrokit writes it."""
        return unit_of(self).symbol

    def to(self, other: Any = None, *contexts: Any, **options: Any) -> "Quantity":
        """The same quantity in another unit."""
        own = unit_of(self)
        if isinstance(other, str):
            target = parse_unit(other, own.symbol)
            same = at_depths(quantity(own.convert(self.magnitude, target), target), self._depth)
            return with_origin(same, self._origin)
        converted: Any = super().to(other, *contexts, **options)
        return converted  # type: ignore[no-any-return]

    def m_as(self, units: Any) -> Any:
        """The plain number or array in the given unit."""
        if isinstance(units, str):  # with no quantity in between, which pint is slow to make
            own = unit_of(self)
            return own.convert(self.magnitude, parse_unit(units, own.symbol))
        return self.to(units).magnitude

    def __format__(self, spec: str) -> str:
        if np.ndim(self.magnitude):
            return f"{np.array2string(self.magnitude, precision=6, threshold=12)} {self.unit}".strip()
        return f"{self.magnitude:{spec.rstrip('~P') or '.6g'}} {self.unit}".strip()

    def __str__(self) -> str:
        return format(self)

    def __repr__(self) -> str:
        return f"<{self}>"

    def _repr_html_(self) -> None:  # type: ignore[override]
        return None  # notebooks then use repr, not pint's own names

    _repr_latex_ = _repr_html_  # type: ignore[assignment]

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(repr(self))

    def __reduce__(self) -> tuple[Any, ...]:
        # pint would unpickle into its shared registry, where mD is a millidebye.
        return Q, (self.magnitude, self.unit)


def _trade_spelling(text: str) -> str:
    """Lets the pint methods that take a string read the same table as everything else."""
    return " * ".join(f"{name} ** {power}" for name, power in to_pint(parse_unit(text)).items())


registry().Quantity = Quantity
registry().preprocessors[:] = [_trade_spelling]


def quantity(values: Any, unit: Unit) -> Quantity:
    """A quantity with no checks and no copying, for numbers that the kernel itself made."""
    made: Any = Quantity(values, to_pint(unit))
    return made  # type: ignore[no-any-return]


def at_depths(value: Quantity, depth: Any) -> Quantity:
    """Marks a new quantity as a log on `depth`, if it has a value for each."""
    if depth is not None and np.shape(value.magnitude) == (len(depth),):
        value._depth = depth
    return value


def with_origin(value: Quantity, origin: Callable[[], tuple[str, Any]] | None) -> Quantity:
    """Marks a new quantity with where it came from. `origin` is called only if a curve is made of it."""
    value._origin = origin
    return value


def unit_of(value: "pint.Quantity[Any]") -> Unit:
    """A pint quantity's unit. One from another registry is refused."""
    if value._REGISTRY is not registry():
        raise UnitError(
            "This quantity comes from another pint registry, which reads mD, bbl and pu differently. "
            "Make it with petrokit.Q(value, unit)."
        )
    return from_pint(value._units)


def Q(value: Any, unit: str | None = None) -> Quantity:
    """A quantity, from a number or array and its unit, or from one string.

    >>> pk.Q("2.65 g/cm3").to("kg/m3")
    <2650 kg/m3>
    >>> pk.Q([20, 35], "pu").m_as("v/v")
    array([0.2 , 0.35])
    """
    if isinstance(value, pint.Quantity):
        own = quantity(value.magnitude, unit_of(value))
        return own if unit is None else own.to(unit)
    if isinstance(value, str):
        match = _NUMBER_AND_UNIT.fullmatch(value)
        if not match or (match[2] and unit) or match[2].startswith(","):
            raise UnitError(f"Cannot read '{value}' as a quantity. Write a number and a unit: '2.65 g/cm3'.")
        value, unit = float(match[1]), unit or match[2]
    if isinstance(value, list | tuple) and any(isinstance(item, pint.Quantity) for item in value):
        items = [Q(item) for item in value]
        unit = items[0].unit if unit is None else unit
        value = [item.m_as(unit) for item in items]
    return quantity(as_floats(value), parse_unit(unit or ""))


def as_floats(values: Any) -> Any:
    """A float, or a float array in which masked samples are NaN."""
    try:
        if np.iscomplexobj(values):
            raise TypeError("complex numbers are not supported")
        # numpy.ma is slow to import, and there is no masked array until something has.
        if "numpy.ma" in sys.modules and isinstance(values, np.ma.MaskedArray):
            return np.ma.filled(values.astype(float), np.nan)
        array = np.asarray(values, dtype=float)
    except (TypeError, ValueError) as error:
        raise UnitError(f"Expected numbers, but got {type(values).__name__}: {error}") from None
    return array if array.ndim else float(array)
