"""A model: a plain numpy function with its units checked at the boundary."""

import functools
import inspect
import math
from collections.abc import Callable, Iterator, Mapping
from typing import Any, Generic, ParamSpec, TypeVar

import numpy as np

from petrokit._base.errors import PetrokitError, UnitError, collect_warnings, warn
from petrokit._base.names import counted, did_you_mean
from petrokit._models.arguments import CONDITION, convert_argument
from petrokit._models.provenance import with_provenance
from petrokit._models.signature import REQUIRED, Kind, Slot, read_signature
from petrokit._objects.curve import Curve
from petrokit._objects.pandas_series import refuse_misaligned_series
from petrokit._objects.same_depths import depths_equal
from petrokit._units.quantity import Array, Quantity, quantity
from petrokit._units.unit import PURE

P = ParamSpec("P")
R = TypeVar("R")
_Version = Callable[
    ["Model[..., Any]"], dict[str, str]
]  # gives a model's full name, with its plugin's version

UNDEFINED = "no defined result"
_EDGE = 1e-9  # 100 % is still a valid fraction after rounding


class Model(Generic[P, R]):
    """Call it with quantities or curves. `plain` is the undecorated body, for use by other models."""

    def __init__(
        self, function: Callable[P, R], on: tuple[type, ...], version: _Version, pooled: bool | None = None
    ) -> None:
        functools.update_wrapper(self, function)
        self.plain = function
        self.name: str = function.__name__
        self.on = on
        self._pooled = pooled  # None leaves it to the signature; see _language/pool/shared_steps.py
        self._version = functools.partial(version, self)
        try:
            self._parameters, self._returns = read_signature(function)
        except PetrokitError as fault:
            raise PetrokitError(f"The model {self.name} is not valid: {fault}.") from None
        self._signature = inspect.signature(function)

    def __call__(self, *args: Any, **kwargs: Any) -> Any:
        given = self._bind(args, kwargs)
        return with_provenance(self._call(given), self, given)

    def _bind(self, args: tuple[Any, ...], kwargs: Mapping[str, Any]) -> dict[str, Any]:
        """The arguments given, by name. Those that are missing may yet be supplied by a well."""
        names = [slot.name for slot in self._parameters]
        for name in kwargs:
            if name not in names:
                raise PetrokitError(
                    f"{self.name} has no argument '{name}'.{did_you_mean(name, names)} "
                    f"It takes: {', '.join(names)}."
                )
        try:
            return dict(self._signature.bind_partial(*args, **kwargs).arguments)
        except TypeError as error:
            raise PetrokitError(f"{self.name}: {error}. It takes: {', '.join(names)}.") from None

    def _call(self, given: Mapping[str, Any]) -> Any:
        """Converts the arguments, runs the body, and puts the declared unit on its result."""
        result = self._evaluate(self._convert(given))
        if self._returns.kind in (Kind.ARRAY, Kind.NUMBER):
            return quantity(result if np.ndim(result) else float(result), self._returns.unit or PURE)
        return result

    def _convert(self, given: Mapping[str, Any]) -> dict[str, Any]:
        """Every argument in its declared unit, or one error that lists all that are wrong."""
        converted, faults = {}, []
        for slot in self._parameters:
            try:
                if slot.name in given:
                    converted[slot.name] = convert_argument(slot, given[slot.name])
                elif slot.default is REQUIRED and not slot.is_variadic:
                    unit = f" in {slot.unit}" if slot.unit and slot.unit.symbol else ""
                    raise PetrokitError(f"missing. Give {slot.name}=, a {slot.describe()}{unit}.")
            except PetrokitError as fault:
                faults.append((slot.name, fault))
        if faults:
            kind = UnitError if any(isinstance(fault, UnitError) for _, fault in faults) else PetrokitError
            raise kind(
                f"Cannot call {self.name}:" + "".join(f"\n  {name}: {fault}" for name, fault in faults)
            )
        self._check_depths(given)
        return converted

    def _check_depths(self, given: Mapping[str, Any]) -> None:
        """Logs are paired row by row, so they must be at the same depths."""
        curves = [
            value
            for slot in self._parameters
            if slot.kind is Kind.ARRAY and isinstance(value := given.get(slot.name), Curve)
        ]
        indexes = [(curve.name, curve.depth) for curve in curves if curve.depth is not None]
        for name, depth in indexes[1:]:
            if not depths_equal(indexes[0][1], depth):
                raise PetrokitError(
                    f"Cannot call {self.name}: {indexes[0][0]} and {name} are on different depths. "
                    "Take both from one well, zone or table."
                )
        logs = [given.get(slot.name) for slot in self._parameters if slot.kind in (Kind.ARRAY, Kind.CURVE)]
        refuse_misaligned_series(logs, next((log.depth for log in logs if isinstance(log, Curve)), None))

    def _evaluate(self, arguments: Mapping[str, Any]) -> Any:
        """Run the body on converted arguments, under the rules for ranges and nulls."""
        values, warnings = dict(arguments), []
        for slot in self._parameters:
            if slot.kind is not Kind.ARRAY or slot.is_list or slot.is_variadic:
                continue
            value = values.get(slot.name, slot.default)
            if value is not None:
                values[slot.name], said = _within_ranges(slot, np.asarray(value, dtype=float))
                warnings += said
        self._check_lengths(values)
        self._check_condition(values.get(CONDITION))
        args: list[Any] = []
        keywords = dict(values)
        # Python can fill *args only by position, so all that stands before it must go by position too.
        if any(slot.is_variadic for slot in self._parameters):
            for slot in self._parameters:
                if not slot.is_keyword_only:
                    value = keywords.pop(slot.name, () if slot.is_variadic else slot.default)
                    args += value if slot.is_variadic else [value]
        body: Callable[..., Any] = self.plain
        # numpy's own warnings are off, since the samples that fail are counted below.
        with np.errstate(all="ignore"), collect_warnings() as said:
            result: Any = body(*args, **keywords)
        for message in said:
            warn(message)
        if self._returns.kind in (Kind.ARRAY, Kind.NUMBER):
            result, undefined = self._with_nulls(self._as_declared(result), values)
            if undefined and not any("null" in message for message in said):  # or the body has said why
                warnings.append(f"{UNDEFINED} at {counted(undefined, 'sample')}, now null")
        if warnings:
            warn(f"{self.name}: {'; '.join(warnings)}.")
        return result

    def _as_declared(self, result: Any) -> Array:
        """The body's result as floats in the declared unit. A quantity or a curve is converted to that."""
        if result is None:
            raise PetrokitError(f"The model {self.name} returned nothing. Its function needs a `return`.")
        if isinstance(result, Quantity | Curve):
            try:
                result = convert_argument(self._returns, result)
            except PetrokitError as fault:
                raise type(fault)(f"The result of {self.name} is not as declared: {fault}") from None
        return np.asarray(result, dtype=float)

    def _arrays(self, values: Mapping[str, Any]) -> Iterator[tuple[Slot, Array]]:
        """Each array argument, with its slot. A list gives each of its items."""
        for slot in self._parameters:
            if slot.kind is Kind.ARRAY and values.get(slot.name) is not None:
                several = slot.is_list or slot.is_variadic
                yield from ((slot, item) for item in (values[slot.name] if several else [values[slot.name]]))

    def _check_lengths(self, values: Mapping[str, Any]) -> None:
        lengths = {s.name: len(a) for s, a in self._arrays(values) if s.curve and a.ndim == 1 and len(a) != 1}
        if len(set(lengths.values())) > 1:
            shown = ", ".join(f"{name} has {length:,}" for name, length in lengths.items())
            raise PetrokitError(f"Cannot call {self.name}: its curves differ in length ({shown}).")

    def _check_condition(self, where: Any) -> None:
        """`where` must be 1, 0 or null. A log given in its place would count as true nearly everywhere."""
        flags = where.values if isinstance(where, Curve) else where
        if isinstance(flags, np.ndarray) and flags.dtype == float and np.any(np.abs(flags * (flags - 1)) > 0):
            raise PetrokitError(
                f"Cannot call {self.name}: {CONDITION} takes a condition, 1 or 0, but has other values. "
                "Compare the curve with something, as in VSH < 0.3."
            )

    def _with_nulls(self, result: Array, values: Mapping[str, Any]) -> tuple[Array, int]:
        """Null in gives null out, and infinity never leaves. Also counts the nulls that the body made."""
        forced = np.zeros(result.shape, dtype=bool)  # null, whatever the body gave
        excused = np.zeros(result.shape, dtype=bool)  # may be null, with no warning
        # A model that takes whole curves or objects has its own reasons for a null.
        pointwise = not any(slot.kind in (Kind.CURVE, Kind.OBJECT) for slot in self._parameters)
        for slot, array in self._arrays(values):
            if slot.nullable and not pointwise:
                continue
            nulls = np.isnan(array)
            if nulls.ndim == 0 and not nulls:
                continue
            if nulls.ndim == 2 and nulls.shape[:1] == result.shape:
                excused |= nulls.any(axis=1)
            elif nulls.ndim == 1 and result.ndim == 2 and len(nulls) == len(result):
                excused |= nulls[:, None]
            elif nulls.shape in (result.shape, ()):
                if slot.nullable:
                    excused |= nulls
                else:
                    forced |= nulls
        bad = ~np.isfinite(result)
        if not (bad.any() or forced.any()):
            return result, 0
        undefined = int(np.count_nonzero(bad & ~forced & ~excused)) if pointwise else 0
        to_clear = (forced & ~bad) | np.isinf(result)  # most bodies pass their inputs' nulls on by themselves
        return np.where(to_clear, np.nan, result) if to_clear.any() else result, undefined

    def __repr__(self) -> str:
        return f"<model {self.name}({', '.join(slot.name for slot in self._parameters)})>"

    def __reduce__(self) -> str:
        return self.plain.__qualname__  # pickled by reference, as the function would be


def _within_ranges(slot: Slot, value: Array) -> tuple[Array, list[str]]:
    """The value with nulls outside its valid range, and what to warn of for either range."""
    warnings = []
    unit = f" {slot.unit}".rstrip()
    for limits in (slot.valid, slot.calibrated):
        if limits is None:
            continue
        slack = _EDGE * max((abs(end) for end in (limits.low, limits.high) if math.isfinite(end)), default=0)
        outside = value < limits.low - slack
        if limits.high < math.inf:
            outside |= value > limits.high + slack
        if count := int(np.count_nonzero(outside)):
            where = f"at {counted(count, 'sample')}" if value.ndim else f"at {float(value):g}{unit}"
            if limits is slot.valid:
                value = np.where(outside, np.nan, value)
                warnings.append(
                    f"{slot.name} is outside its valid range ({limits}{unit}) {where}, giving null"
                )
            else:
                warnings.append(f"{slot.name} is outside the calibrated range ({limits}{unit}) {where}")
    return value, warnings
