"""Wells laid end to end on one index, so far apart that no window, shift or match reaches the next."""

import copy
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

import attrs
import numpy as np

from petrokit._base.errors import PetrokitError
from petrokit._language.outcome import FIELD
from petrokit._models.result import Result
from petrokit._objects.curve import Curve, certain_unit, derive
from petrokit._objects.depth_grid import DEPTH_TOLERANCE, metres
from petrokit._objects.table import Table
from petrokit._objects.well import Well
from petrokit._objects.zone import Zone, intervals
from petrokit._units.quantity import Array, Q, Quantity
from petrokit._units.spellings import known_unit, parse_unit

POOLED_DEPTH = "POOLED_DEPTH"
_SPACING = 100_000.0  # m. The first well starts here too, so a pooled depth is never taken for a real one.
_REACH = _SPACING / 2 - 1


class EndToEnd:
    """Joins the wells' curves and tables, and parts those of a result again. Lists have an item a well."""

    def __init__(self, wells: Sequence[Well]) -> None:
        self._wells = wells
        self._indexes: dict[tuple[int, ...], tuple[Sequence[Curve | None], Curve]] = {}

    def _index(self, depths: Sequence[Curve | None]) -> Curve:
        """Curves on the same depths get the same index, which is how models tell that they line up."""
        key = tuple(map(id, depths))
        if key not in self._indexes:
            parts = [metres(own) + _start(number) for number, own in enumerate(depths) if own is not None]
            self._indexes[key] = depths, Curve(POOLED_DEPTH, np.concatenate(parts), "m")
        return self._indexes[key][1]

    def curve(self, curves: Sequence[Curve | None]) -> Curve:
        """In the first one's name and unit. A well that has none adds no rows."""
        present = [curve for curve in curves if curve is not None]
        first = next((curve for curve in present if curve.valid), present[0])
        if len({curve.depth is None for curve in present}) > 1:
            raise PetrokitError(f"{first.name} has depths in some wells and none in others.")
        depths = [None if curve is None else curve.depth for curve in curves]
        depth = None if first.depth is None else self._index(depths)
        return derive(first, values=np.concatenate([_as(first, curve) for curve in present]), depth=depth)

    def table(self, tables: Sequence[Table | None]) -> Table:
        """With every well's columns, null where a well lacks one, and the column WELL."""
        sizes = [0 if table is None else len(table) for table in tables]
        if len({table.depth is None for table in tables if table is not None}) > 1:
            raise PetrokitError("This table has depths in some wells and none in others.")
        columns = self._columns([None if table is None else table.columns for table in tables], sizes)
        names = np.repeat(np.array([well.name for well in self._wells], dtype=object), sizes)
        depths = [None if table is None else table.depth for table in tables]
        depth = self._index(depths) if any(own is not None for own in depths) else None
        return Table([*(c for c in columns if c.name.upper() != "WELL"), Curve("WELL", names)], depth)

    def well(self, wells: Sequence[Well | None]) -> Well:
        """One well called FIELD, with no survey. A zone's parts in the different wells are one zone."""
        sizes = [0 if well is None else len(well) for well in wells]
        curves = self._columns([None if well is None else well.curves for well in wells], sizes)
        depth = self._index([None if well is None else well.depth for well in wells])
        return Well(FIELD, depth, curves, zones=self._zones, tables=self._tables)

    def _columns(self, sets: Sequence[Any], sizes: Sequence[int]) -> list[Curve]:
        """A name that holds different kinds of thing in different wells is left out."""
        firsts: dict[str, Curve] = {}
        for curve in (curve for own in sets if own for curve in own.values()):
            if (first := firsts.get(curve.name.upper())) is None or (curve.valid and not first.valid):
                firsts[curve.name.upper()] = curve
        joined = []
        for name, first in firsts.items():
            try:
                parts = [
                    _as(first, own[name]) if own and name in own else _nulls(first, size)
                    for own, size in zip(sets, sizes, strict=True)
                ]
            except PetrokitError:
                continue
            joined.append(derive(first, values=np.concatenate(parts), depth=None))
        return joined

    @cached_property
    def _zones(self) -> list[Zone]:
        return [
            Zone(zone.name, _pooled(top, number), _pooled(base, number))
            for number, well in enumerate(self._wells)
            for zone in well.zones.values()
            for top, base in intervals(zone)
        ]

    @cached_property
    def _tables(self) -> dict[str, Table]:
        names = dict.fromkeys(name for well in self._wells for name in well.tables)
        return {name: self.table([well.tables.get(name) for well in self._wells]) for name in names}

    def own_part(self, result: Any, number: int, rows: slice, total: int) -> Any:
        """A pooled result as one well reads it. `rows` are its among the `total` of the plain arrays."""

        def cut(value: Any) -> Any:
            if isinstance(value, Curve | Table) and value.depth is not None and _is_pooled(value.depth):
                mine = _well_numbers(value.depth) == number
                depth = self._own_depth(metres(value.depth)[mine] - _start(number), number)
                if isinstance(value, Curve):
                    return derive(value, values=value.values[mine], depth=depth)
                return Table([derive(c, values=c.values[mine]) for c in value.columns.values()], depth)
            if isinstance(value, Curve) and value.depth is None and len(value) == total:
                return derive(value, values=value.values[rows])
            if isinstance(value, Quantity | np.ndarray) and np.shape(value)[:1] == (total,):
                return value[rows]
            return value

        return _with_fields(result, cut)

    def _own_depth(self, depth: Array, number: int) -> Curve:
        well = self._wells[number]
        for own in (well.depth, *(table.depth for table in well.tables.values())):
            is_alike = own is not None and len(own) == len(depth)
            if own is not None and is_alike and np.allclose(metres(own), depth, 0, DEPTH_TOLERANCE):
                return own
        return Curve("DEPTH", Q(depth, "m").to(well.depth.unit))

    def with_real_depths(self, table: Table) -> Table:
        """A result's table to hand over: each row with its well, at its depth in the first well's unit."""
        if table.depth is None or not _is_pooled(table.depth):
            return table
        numbers = _well_numbers(table.depth)
        names = np.array([well.name for well in self._wells], dtype=object)[numbers]
        depth = Q((metres(table.depth) - _start(numbers)).round(6), "m").to(self._wells[0].depth.unit)
        columns = [curve for curve in table.columns.values() if curve.name.upper() != "WELL"]
        return Table([Curve("WELL", names), *columns], depth)

    def for_report(self, result: Any) -> Any:
        return _with_fields(result, lambda v: self.with_real_depths(v) if isinstance(v, Table) else v)


def _start(number: Any) -> Any:
    return (number + 1) * _SPACING


def _pooled(depth: float, number: int) -> Quantity:
    return Q(np.clip(depth, -_REACH, _REACH) + _start(number), "m")


def _well_numbers(depth: Curve) -> Any:
    return np.rint(np.nan_to_num(metres(depth), nan=_SPACING) / _SPACING).astype(int) - 1


def _is_pooled(depth: Curve) -> bool:
    """By its values, since a model may make an index of its own from the pooled one."""
    unit = known_unit(depth.unit)
    return bool(unit and unit.fits(parse_unit("m")) and depth.valid and np.nanmin(metres(depth)) > _REACH)


def _with_fields(result: Any, change: Callable[[Any], Any]) -> Any:
    """A copy of a frozen result with `change` applied to each public field, in nested results too."""
    kind: type = type(result)
    if not isinstance(result, Result) or not attrs.has(kind):
        return change(result)
    changed = copy.copy(result)
    for field in attrs.fields(kind):
        if not field.name.startswith("_"):
            object.__setattr__(changed, field.name, _with_fields(getattr(result, field.name), change))
    return changed


def _nulls(like: Curve, rows: int) -> Any:
    return np.full((rows, *like.values.shape[1:]), "" if like.is_text else np.nan, dtype=like.values.dtype)


def _as(first: Curve, curve: Curve) -> Any:
    """The curve's values, fit to follow those of `first`."""
    if not curve.valid:
        return _nulls(first, len(curve))
    axes = [None if c.axis is None else (c.axis.unit, c.axis.magnitude.tolist()) for c in (first, curve)]
    is_alike = curve.is_text == first.is_text and curve.values.shape[1:] == first.values.shape[1:]
    if not is_alike or axes[0] != axes[1]:
        raise PetrokitError(f"{first.name} is not the same kind of curve in every well, or has other bins.")
    if curve.is_text or curve.unit == first.unit:
        return curve.values
    return curve.to(certain_unit(first).symbol).values
