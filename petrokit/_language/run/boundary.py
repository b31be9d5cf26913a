"""Steps that bring values into a program from the well and from results, and make curves of them again."""

from typing import Any

import numpy as np
import pint

from petrokit._base.errors import PetrokitError, UnitError, warn
from petrokit._base.names import counted
from petrokit._language.run.frame import Frame, Placed
from petrokit._language.run.zoning import ByZone
from petrokit._objects.curve import Curve, Provenance, certain_unit, derive, trusted
from petrokit._objects.table import Table
from petrokit._objects.thickness import overlaps
from petrokit._units.families import Family
from petrokit._units.quantity import Q, as_floats, unit_of
from petrokit._units.unit import PURE, Unit

_NO_HISTORY = Provenance()


def curve_values(frame: Frame, name: str) -> Any:
    curve = frame.well[name]
    return curve.values if curve.values.ndim == 1 else frame.placed(curve.values, curve)


def well_curve(frame: Frame, name: str) -> Curve:
    return frame.well[name]


def well_table(frame: Frame, name: str) -> Table:
    return frame.well.tables[name]


def well_survey(frame: Frame) -> Any:
    return frame.well.survey


def well_with(frame: Frame, *curves: Any) -> Any:
    """The well with the outputs assigned so far."""
    on_log = [curve for curve in curves if isinstance(curve, Curve) and curve.depth is frame.well.depth]
    return frame.well.with_curves(*on_log) if on_log else frame.well


def column(frame: Frame, table: Table | None, name: str) -> Curve:
    if table is None:
        raise PetrokitError(f"The result has no such table here, so it has no column {name}.")
    return table[name]


def attribute(frame: Frame, owner: Any, name: str) -> Any:
    """`name` is one of `fields_of` the owner's class: a script reaches nothing else."""
    return None if owner is None else getattr(owner, name)


def measure(frame: Frame, given: Any, unit: Unit, label: str) -> Any:
    """The numbers of a curve, a quantity or a plain number, in `unit`."""
    if given is None:
        return np.float64(np.nan)
    if isinstance(given, Curve):
        values, own = given.values, certain_unit(given)
    elif isinstance(given, pint.Quantity):
        values, own = as_floats(given.magnitude), unit_of(given)
    else:
        values, own = as_floats(given), unit
    if not own.fits(unit):
        raise UnitError(
            f"{label} is in {own.symbol or 'no unit'}, but {unit.symbol or 'a pure number'} is needed."
        )
    values = own.convert(values, unit)
    if np.isinf(values).any():
        values = np.where(np.isinf(values), np.nan, values)
    return frame.placed(values, given if isinstance(given, Curve) else None)


def element(frame: Frame, value: Any, index: int) -> Any:
    values = value.values if isinstance(value, Placed) else None
    if values is None:
        raise PetrokitError("Only an array curve or a list has elements. To look along depth, use shift.")
    first, count = value.first_index, values.shape[-1]
    if not first <= index < first + count:
        raise PetrokitError(f"There is no element {index}: they run from {first} to {first + count - 1}.")
    return frame.placed(values[..., index - first], Placed(None, value.depth))


def make_curve(
    frame: Frame,
    value: Any,
    name: str,
    unit: Unit,
    family: Family | None,
    provenance: Provenance = _NO_HISTORY,
) -> Curve:
    values, depth, axis, first = (
        value if isinstance(value, Placed) else Placed(frame.as_log(value), frame.well.depth)
    )
    return trusted(name, values, unit.symbol, family, "", provenance, depth, axis, first)


def as_curve(frame: Frame, given: Any, name: str) -> Curve:
    """A curve of what has its unit only now: a result's curve or quantity, or text."""
    if isinstance(given, Curve):
        values = frame.placed(given.values, given)
        depth = values.depth if isinstance(values, Placed) else frame.well.depth
        return derive(given if given.name == name else given.renamed(name), depth=depth)
    if isinstance(given, str):
        return Curve(name, np.full(len(frame.well), given, dtype=object), depth=frame.well.depth)
    unit = unit_of(given) if isinstance(given, pint.Quantity) else PURE
    return make_curve(frame, measure(frame, given, unit, name), name, unit, None)


def choose_curve(frame: Frame, yes: Any, no: Any, first: Curve | None, second: Curve | None) -> Curve:
    """`select` for curves of text, or whose unit is known only now. None stands for null."""
    like = first if first is not None else second
    assert like is not None
    if first is not None and second is not None and first.is_text != second.is_text:
        raise PetrokitError(f"{like.name} cannot hold both text and numbers.")
    null = "" if like.is_text else np.nan
    options = [
        null
        if curve is None
        else frame.placed((curve if curve.unit == like.unit else curve.to(like.unit)).values, curve)
        for curve in (first, second)
    ]
    (yes, no, chosen, other), _ = frame.aligned([yes, no, *options])
    return derive(like, values=np.where(yes, chosen, np.where(no, other, null)).astype(like.values.dtype))


def text_test(frame: Frame, given: Any, text: Any, wanted: bool) -> Any:
    """Where two texts are the same but for case, or where they differ. Empty text is null."""
    sides = [
        frame.placed(np.strings.lower(np.strings.strip(side.values.astype(str))), side)
        if isinstance(side, Curve) and side.is_text
        else (side or "").strip().lower()
        if side is None or isinstance(side, str)
        else None
        for side in (given, text)
    ]
    if any(side is None for side in sides):
        raise PetrokitError("Text can be compared only with text.")
    (first, second), placing = frame.aligned(sides)
    found = (first != "") & (second != "") & ((first == second) == wanted)
    return np.bool_(found) if placing is None else frame.placed(found, placing)


def is_null_curve(frame: Frame, given: Any) -> Any:
    if isinstance(given, Curve):
        return frame.placed(given.values == "" if given.is_text else np.isnan(given.values), given)
    return np.bool_(not given) if given is None or isinstance(given, str) else frame.placed(np.isnan(given.m))


def quantile(frame: Frame, label: str, as_score: bool) -> Any:
    """A distribution's draws, between 0 and 1 or as normal scores. With no sampling, its middle."""
    if frame.draws is None:
        return np.float64(0 if as_score else 0.5)
    from statistics import NormalDist

    shares = frame.draws[label]
    return np.array(list(map(NormalDist().inv_cdf, shares.tolist()))) if as_score else shares


def is_sampling(frame: Frame, wanted: bool) -> Any:
    return np.bool_((frame.draws is not None) == wanted)


def no_curve(frame: Frame) -> Any:
    return np.full(len(frame.well), np.nan)


def column_values(frame: Frame, table: Table, name: str) -> Placed:
    curve = table[name]
    return Placed(curve.values, table.depth, curve.axis, curve.first_index)


def stacked(frame: Frame, *items: Any) -> Placed:
    if any(isinstance(item, ByZone | Placed | np.ndarray) for item in items):
        raise PetrokitError("Each item of this list must be one number, the same in every zone.")
    return Placed(np.array(items, dtype=float))


def sample_thickness(frame: Frame) -> Any:
    """That of the interval centred on each sample, in metres, as `thickness` and `integral` count it."""
    return overlaps(frame.well, [None], vertical=False)[0]


def offset_from_wellhead(frame: Frame, axis: str) -> Any:
    assert frame.well.survey is not None
    offsets = frame.well.survey.at(Q(frame.depth, "m"))[axis].values
    if nulls := int(np.isnan(offsets).sum()):
        warn(f"The survey ends above the logs, so the hole's position is null at {counted(nulls, 'sample')}.")
    return offsets
