"""Curve: values with a unit, a family and a history."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any, NoReturn, cast

import attrs
import numpy as np
import numpy.typing as npt
import pint
import pint.compat

from petrokit._base.errors import PetrokitError, UnitError, warn
from petrokit._objects.display import html_table, number
from petrokit._units.families import Family, could_be_in, family_named, family_of, units_that_fit
from petrokit._units.quantity import Q, Quantity, as_floats, quantity
from petrokit._units.recognition import is_overruled, recognise
from petrokit._units.spellings import is_blank, is_of_another_kind, known_unit, parse_unit
from petrokit._units.unit import Unit


@attrs.frozen(kw_only=True)
class Provenance:
    """Where a curve came from: a file, or equations with what they were given."""

    source: str = ""  # the name of the file or script
    equations: tuple[str, ...] = ()
    parameters: Mapping[str, str] = attrs.field(factory=dict)
    inputs: Mapping[str, str] = attrs.field(factory=dict)  # name in the equation: mnemonic in the well
    models: Mapping[str, str] = attrs.field(factory=dict)  # plugin.model: version

    def __str__(self) -> str:
        inputs = [name if name == used else f"{name} from {used}" for name, used in self.inputs.items()]
        parts = {
            "source": self.source,
            "equations": "; ".join(self.equations),
            "parameters": ", ".join(f"{name} = {value}" for name, value in self.parameters.items()),
            "inputs": ", ".join(inputs),
            "models": ", ".join(f"{name} {version}".strip() for name, version in self.models.items()),
        }
        return "\n".join(f"{label}: {text}" for label, text in parts.items() if text)


_NO_HISTORY = Provenance()


def _frozen_values(name: str, values: Any) -> npt.NDArray[Any]:
    """The values as a read-only array of floats or of text, which nobody else can change."""
    if isinstance(values, list) and set(map(type, values)) == {str}:  # a table's labels need no look at each
        labels = np.array(values, dtype=object)
        labels.flags.writeable = False
        return labels
    array = values if isinstance(values, np.ndarray) else np.asarray(values)
    if array.dtype.kind in "US" or (array.dtype == object and any(isinstance(v, str) for v in array.flat)):
        items = np.asarray(values, dtype=object)
        text = ["" if item is None or item != item else str(item) for item in items.flat]
        array = np.array(text, dtype=object).reshape(array.shape)
    else:
        array = np.asarray(as_floats(array))
        infinite = np.isinf(array)
        if infinite.any():
            warn(f"{name} has {infinite.sum():,} infinite values. They are now null.")
            array = np.where(infinite, np.nan, array)
        elif array.flags.writeable:
            array = array.copy()  # the caller could still change it
    if array.ndim not in (1, 2):
        raise PetrokitError(
            f"The curve {name} needs one value or one array a depth, not shape {array.shape}."
        )
    array.flags.writeable = False
    return array


@attrs.frozen(init=False, eq=False, repr=False)
class Curve:
    """Values along depth: numbers (NaN is null), an array a depth (2-D), or text ('' is null).

    Unless given, the family comes from the name, unit and description. `depth` is set on curves taken from a
    well or a table.
    `axis` labels the columns of a 2-D curve (echo times, T2 bins), and `first_index` is the number by
    which a script calls the first of them.

    >>> pk.Curve("RHOB", [2.30, 2.45], "G/CC").to("kg/m3").values
    array([2300., 2450.])
    """

    name: str
    values: npt.NDArray[Any]
    unit: str
    family: Family | None
    description: str
    provenance: Provenance
    depth: "Curve | None"
    axis: Quantity | None
    first_index: int

    def __init__(
        self,
        name: str,
        values: Any,
        unit: str | None = None,
        *,
        family: Family | str | None = None,
        description: str = "",
        provenance: Provenance = _NO_HISTORY,
        depth: "Curve | None" = None,
        axis: Quantity | None = None,
        first_index: int = 1,
    ) -> None:
        if not isinstance(name, str):
            raise PetrokitError("A curve starts with its name: Curve('GR', values, 'gAPI').")
        if depth is None and isinstance(values, Quantity):
            depth = values._depth
        if isinstance(values, Quantity) and values._origin is not None and provenance is _NO_HISTORY:
            described, provenance = values._origin()
            description = description or described
        if isinstance(values, Curve):
            values = values.values if values.is_text else values.quantity
        if isinstance(values, pint.Quantity) or (
            isinstance(values, list | tuple)
            and any(issubclass(kind, pint.Quantity) for kind in set(map(type, values)))
        ):
            given = Q(values, unit)
            values, unit = given.magnitude, given.unit
        array = _frozen_values(name, values)
        if family is not None:
            kind: Family | None = _given_family(family)
        else:
            kind = None if array.dtype == object else _family_by_evidence(name, unit or "", description)
        like = kind or family_of(name)
        parsed = known_unit(unit or "", like.unit if like else None)
        symbol = (unit or "").strip() if parsed is None else parsed.symbol
        if depth is not None and len(depth) != len(array):
            raise PetrokitError(f"{name} has {len(array):,} values for {len(depth):,} depths.")
        if axis is not None and np.shape(axis.magnitude) != array.shape[1:]:
            raise PetrokitError(f"The axis of {name} must have one value for each column of its array.")
        self.__attrs_init__(name, array, symbol, kind, description, provenance, depth, axis, first_index)

    def __len__(self) -> int:
        return len(self.values)

    def __array__(self, *args: Any, **options: Any) -> NoReturn:
        raise TypeError(
            f"take the numbers of {self.name} with .to(unit).values, so that their unit is certain"
        )

    def _no_arithmetic(self, *other: Any) -> NoReturn:
        raise TypeError(
            f"{self.name} is a curve. Compute with its .quantity, which keeps the unit, or .to(unit).values"
        )

    __add__ = __radd__ = __sub__ = __rsub__ = __mul__ = __rmul__ = __truediv__ = __rtruediv__ = _no_arithmetic
    __pow__ = __rpow__ = __neg__ = __lt__ = __le__ = __gt__ = __ge__ = _no_arithmetic

    @property
    def is_text(self) -> bool:
        return bool(self.values.dtype == object)

    @cached_property
    def valid(self) -> int:
        """The number of depths that are not null."""
        present = self.values != "" if self.is_text else ~np.isnan(self.values)
        return int(np.count_nonzero(present if present.ndim == 1 else present.any(axis=1)))

    @property
    def quantity(self) -> Quantity:
        """The values as a pint Quantity."""
        return quantity(self.values, certain_unit(self))

    def to(self, unit: str) -> "Curve":
        """The same curve converted to another unit."""
        own = certain_unit(self)
        target = parse_unit(unit, own.symbol)
        try:
            values = own.convert(self.values, target)
        except UnitError as error:
            fix = "" if self.unit else f" {_how_to_state(self.name, unit)}"
            raise UnitError(f"{self.name}: {error}{fix}") from None
        return derive(self, values=values, unit=target.symbol)

    def with_unit(self, unit: str) -> "Curve":
        """The same numbers, stated to be in `unit`. This corrects a label; `to` converts."""
        family = self.family or family_of(self.name)
        stated = parse_unit(unit, family.unit if family else None)
        keep = family is not None and stated.fits(parse_unit(family.unit))
        if not keep:
            family = None if self.is_text else _family_by_evidence(self.name, stated.symbol, self.description)
        return derive(self, unit=stated.symbol, family=family)

    def renamed(self, name: str) -> "Curve":
        """The same curve under another name, and in that name's family if its unit fits."""
        family = Curve(name, self.values[:0], self.unit).family
        if family_of(name) is None:  # a name that is merely recognised says less than a known family
            family = self.family or family
        return derive(self, name=name, family=family or self.family)

    def __repr__(self) -> str:
        family = f", {self.family.name}" if self.family else ""
        size = " x ".join(f"{length:,}" for length in self.values.shape)
        low, high = extent(self)
        span = "" if low is None else f", {number(low)} to {number(high)}"
        return f"<Curve {heading(self)}{family}: {size} values{span}>"

    def _repr_html_(self) -> str:
        return html_table(SUMMARY_HEADINGS, [summary_row(self)])

    def __setstate__(self, state: dict[str, Any]) -> None:
        for name, value in state.items():
            object.__setattr__(self, name, value)
        self.values.flags.writeable = False

    def __getstate__(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in _FIELDS}


# So that pint leaves the refusal of arithmetic to the curve.
cast(dict[str, type], pint.compat.upcast_type_map)[f"{__name__}.Curve"] = Curve
_FIELDS = tuple(field.name for field in attrs.fields(Curve))
SUMMARY_HEADINGS = ("curve", "unit", "family", "valid", "min", "max")


def _family_by_evidence(name: str, unit: str, description: str) -> Family | None:
    """The mnemonic's family, unless the unit or description belies it: NEU in cps is a count rate."""
    family = family_of(name)
    if family is None:
        recognised = recognise(name, unit, description)
        return recognised.family if recognised else None
    return None if is_of_another_kind(unit, family.unit) or is_overruled(family, description) else family


def _given_family(family: Family | str) -> Family:
    if not isinstance(family, str):
        return family
    if found := family_named(family) or family_of(family):
        return found
    raise PetrokitError(f"There is no curve family '{family}'. docs/units-reference.md lists them.")


def trusted(*fields: Any) -> Curve:
    """A curve with no checks and no copying, for arrays that the kernel itself made."""
    curve = object.__new__(Curve)
    curve.__attrs_init__(*fields)
    curve.values.flags.writeable = False
    return curve


def derive(curve: Curve, **changes: Any) -> Curve:
    """A copy with some fields changed. Nothing is checked, and other arrays are shared."""
    return trusted(*[changes[name] if name in changes else getattr(curve, name) for name in _FIELDS])


def _how_to_state(name: str, unit: str) -> str:
    return f"State its unit: --unit {name}={unit}, or units={{'{name}': '{unit}'}} when reading in Python."


def certain_unit(curve: Curve) -> Unit:
    """The unit to compute with. A curve whose unit is in doubt is refused here, at its first use."""
    if curve.is_text:
        raise UnitError(f"{curve.name} holds text, not numbers.")
    example = curve.family.unit if curve.family else "UNIT"
    unit = known_unit(curve.unit)
    if unit is None:
        raise UnitError(
            f"{curve.name} is in '{curve.unit}', a unit that petrokit cannot read for certain. "
            + _how_to_state(curve.name, example)
        )
    if curve.family and not curve.unit:
        if not curve.valid:
            return parse_unit(curve.family.unit)
        raise UnitError(
            f"{curve.name} ({curve.family.name}) has no unit. {_how_to_state(curve.name, example)}"
        )
    return unit


def with_inferred_unit(curve: Curve) -> Curve:
    """For readers: supply a missing unit that the values settle, and doubt a stated one they contradict."""
    family = curve.family
    if family is None or curve.is_text or not curve.valid:
        return curve
    if is_blank(curve.unit):
        fitting = units_that_fit(family, curve.values)
        if len(fitting) != 1:
            return curve
        inferred = curve.with_unit(fitting[0])
        warn_of_inferred_unit(inferred)
        return inferred
    if other := contradicting_unit(curve):
        warn(
            f"{curve.name} is labelled {curve.unit}, but its values look like {other}. "
            f"The label stands. If it is wrong, give --unit {curve.name}={other} (units= in Python)."
        )
    return curve


def contradicting_unit(curve: Curve) -> str:
    """Another of its family's units that the values fit, where they do not fit their own. Else nothing."""
    family, stated = curve.family, known_unit(curve.unit)
    if family is None or stated is None or not curve.unit or len(family.guesses) < 2 or curve.values.ndim > 1:
        return ""
    sample = curve.values[:: max(1, len(curve) // 2000)]
    fitting = units_that_fit(family, sample)
    return fitting[0] if fitting and not could_be_in(family, sample, stated) else ""


def warn_of_inferred_unit(curve: Curve) -> None:
    kind = curve.family.name if curve.family else "its name"
    warn(f"{curve.name} has no unit. Its values fit {kind} in {curve.unit}, so that is used.")


def heading(curve: Curve) -> str:
    """'RHOB [g/cm3]', to head a column or an axis."""
    return f"{curve.name} [{curve.unit}]" if curve.unit else curve.name


def extent(curve: Curve) -> tuple[float | None, float | None]:
    """The lowest and highest value. None for text, or where all is null."""
    if curve.is_text or not curve.valid:
        return None, None
    return float(np.nanmin(curve.values)), float(np.nanmax(curve.values))


def summary_row(curve: Curve) -> list[str]:
    """The curve's row under SUMMARY_HEADINGS."""
    family = curve.family.name if curve.family else ""
    return [curve.name, curve.unit, family, f"{curve.valid:,}", *map(number, extent(curve))]
