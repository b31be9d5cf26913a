"""The columns of a frame as curves: arrays gathered, names made distinct, units settled."""

import re

import attrs
import numpy as np

from petrokit._base.errors import UnitError, warn
from petrokit._base.names import counted, listing
from petrokit._files.assembly.impossible_values import warn_of_impossible_values, without_impossible_nulls
from petrokit._files.assembly.nulls import clear_nulls, missing_depths, warn_of_undeclared_null
from petrokit._files.assembly.stated_units import StatedUnits
from petrokit._files.frame import Column, Frame
from petrokit._objects.curve import Curve, Provenance, with_inferred_unit
from petrokit._units.quantity import Q, Quantity

_ELEMENT = re.compile(r"(.+?)\s*\[(\d{1,9})\]")


def with_columns_cleaned(frame: Frame, index: Column | None = None) -> Frame:
    """The frame with nulls as NaN, arrays gathered and names distinct. `index` comes first."""
    columns = [column for column in frame.columns if column is not index]
    found: dict[float, list[str]] = {}
    for column in columns:
        for null in [] if column.is_text else clear_nulls(column, frame):
            found.setdefault(null, []).append(_ELEMENT.sub(r"\1", column.name[:200]))
    for null, names in found.items():
        warn_of_undeclared_null([null], names, frame.source)
    frame = attrs.evolve(frame, columns=[*([index] if index else []), *_arrays_gathered(columns)], null=None)
    _make_names_distinct(frame)
    return frame


def _arrays_gathered(columns: list[Column]) -> list[Column]:
    """NMR[1] to NMR[n] as one array, in the place of the first."""
    groups: dict[str, list[tuple[int, Column]]] = {}
    for column in columns:
        if column.values.ndim == 1 and (match := _ELEMENT.fullmatch(column.name[:200])):
            groups.setdefault(match[1].upper(), []).append((int(match[2]), column))
    arrays: dict[int, Column | None] = {}  # by an element's id: the array in its place, or None to drop it
    for group in groups.values():
        numbers, parts = zip(*sorted(group, key=lambda element: element[0]), strict=True)
        whole = numbers == tuple(range(numbers[0], numbers[0] + len(numbers)))
        if len(parts) > 1 and whole and len({(part.unit, part.is_text) for part in parts}) == 1:
            arrays.update(dict.fromkeys(map(id, parts)))
            arrays[id(group[0][1])] = attrs.evolve(
                parts[0],
                name=_ELEMENT.sub(r"\1", parts[0].name),
                values=np.column_stack([part.values for part in parts]),
                axis=_axis([part.position for part in parts]),
                first_index=numbers[0],
            )
    return [kept for column in columns if (kept := arrays.get(id(column), column)) is not None]


def _axis(positions: list[str]) -> Quantity | None:
    """The elements' positions, such as 1.2 ms, if each has one and they are of one kind."""
    try:
        return Q([Q(position) for position in positions])
    except UnitError:
        return None


def _make_names_distinct(frame: Frame) -> None:
    """A second GR becomes GR_2, and a nameless fifth column COL5."""
    taken = {column.name.upper() for column in frame.columns}
    seen: dict[str, int] = {}
    renamed = []
    for place, column in enumerate(frame.columns, 1):
        name = column.name
        if name and name.upper() not in seen:
            seen[name.upper()] = 1
            continue
        stem = name or f"COL{place}"
        column.name = stem
        while column.name.upper() in taken:
            seen[stem.upper()] = seen.get(stem.upper(), 1) + 1
            column.name = f"{stem}_{seen[stem.upper()]}"
        taken.add(column.name.upper())
        renamed.append(f"{'a repeated ' + name if name else 'a curve with no name'} is now {column.name}")
    if renamed:
        warn(f"{frame.source}: {listing(renamed, 8)}.")


def indexed_curves(
    frame: Frame, index: Column, units: StatedUnits, table: str = ""
) -> tuple[Curve, list[Curve]]:
    """The index and the other curves, without the rows that have no depth."""
    missing = missing_depths(index.values, frame.null)
    frame = with_columns_cleaned(frame, index)
    if missing.any():
        warn(f"{frame.source}: left out {counted(int(missing.sum()), 'row')} with no {index.name}.")
        frame = frame.rows(~missing)
    first, *others = frame.columns
    depth = _as_index(first, frame.source, units.of(first, table, index=True))
    return depth, as_curves(attrs.evolve(frame, columns=others), units, table)


def as_curves(frame: Frame, units: StatedUnits, table: str = "") -> list[Curve]:
    """The columns of a cleaned frame as curves, checked against what their families allow."""
    stated = [units.of(column, table) for column in frame.columns]
    curves = [
        _as_curve(column, frame.source, unit) for column, unit in zip(frame.columns, stated, strict=True)
    ]
    if frame.other_nulls:  # before units are inferred, which a null among the values would upset
        curves = without_impossible_nulls(curves, frame.source)
    # A unit stated to be blank asks for plain numbers.
    curves = [
        with_inferred_unit(curve) if unit is None or curve.unit else curve
        for curve, unit in zip(curves, stated, strict=True)
    ]
    warn_of_impossible_values(curves, frame.source)
    return curves


def _as_curve(column: Column, source: str, stated: str | None) -> Curve:
    column.values.flags.writeable = False  # so that the curve need not copy them
    curve = Curve(
        column.name,
        column.values,
        column.unit,
        description=column.description,
        provenance=column.provenance or Provenance(source=source),
        axis=column.axis,
        first_index=column.first_index,
    )
    try:
        return curve if stated is None else curve.with_unit(stated)
    except UnitError as error:
        raise UnitError(f"The unit given for {column.name}: {error}") from None


def _as_index(column: Column, source: str, stated: str | None) -> Curve:
    def feet_for_f(unit: str) -> str:
        return "ft" if unit.upper() == "F" else unit  # an index is never in Fahrenheit

    column = attrs.evolve(column, unit=feet_for_f(column.unit))
    index = _as_curve(column, source, None)
    if stated is None:
        return index
    corrected = _as_curve(column, source, feet_for_f(stated))
    if index.unit not in ("", corrected.unit):
        warn(
            f"{source} has {index.name} in {index.unit}. As asked, the same numbers are taken as "
            f"{corrected.unit}. To convert them instead, give --depth-unit (depth_unit= in Python)."
        )
    return corrected
