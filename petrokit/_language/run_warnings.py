"""The warnings of a run: samples made null, rock left undecided, and implausible results."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from petrokit._base.errors import PetrokitError
from petrokit._base.names import counted, listing
from petrokit._language.check.context import Watch
from petrokit._language.errors import Span
from petrokit._language.outcome import WHOLE_WELL
from petrokit._language.run.frame import Frame, Placed
from petrokit._language.run.program import Node
from petrokit._language.run.zoning import ByZone
from petrokit._objects.display import number
from petrokit._objects.well import Well
from petrokit._units.families import Family
from petrokit._units.spellings import parse_unit
from petrokit._units.unit import Unit

_OF_FRACTIONS = {"v/v": (-2.0, 2.0), "%": (-200.0, 200.0)}
# For a result of no family: what no rock or fluid reaches, either way from zero.
_OF_KINDS = {"GPa": 1500.0, "km/s": 20.0, "g/cm3": 25.0}
_MOST_UNDECIDED = 0.1  # of a zone's logged thickness


def failures(frame: Frame, values: list[Any], watches: list[Watch], failed: dict[Node, Any]) -> Iterator[str]:
    """One count a line, of the samples that it made null where it was in force."""
    lines: dict[Span, dict[Any, Any]] = {}
    for watch in watches if failed else ():
        if (flags := failed.get(watch.node)) is not None:
            for node in watch.conditions:
                flags = _both(frame, flags, values[node.index])
            shape = (type(flags), np.shape(getattr(flags, "values", flags)))
            by_shape = lines.setdefault(watch.statement, {})
            by_shape[shape] = frame.operate("logical_or", [by_shape.get(shape, flags), flags])[0]
    for span, by_shape in lines.items():
        if where := next(filter(None, (_where(frame, flags) for flags in by_shape.values())), ""):
            yield f"{span.place}: a division by zero or a domain error gave null {where}."


def _both(frame: Frame, failed: Any, condition: Any) -> Any:
    try:
        return frame.operate("logical_and", [failed, condition])[0]
    except PetrokitError:  # a condition on the logs says nothing of a table's rows
        return failed


def _where(frame: Frame, failed: Any) -> str:
    if isinstance(failed, ByZone):
        zones = [zone for cell, zone in frame.listed(None) if failed.values[cell]]
        return f"in {', '.join(zones)}" if zones else ""
    flags = failed.values if isinstance(failed, Placed) else failed
    count = int(np.count_nonzero(flags))
    return "" if not count else f"at {counted(count, 'sample')}" if np.ndim(flags) else "everywhere"


def undecided(frame: Frame, counts: list[tuple[Any, tuple[str, ...] | None]]) -> Iterator[str]:
    """A zone that was barely evaluated must not pass for a dry one. One wholly null shows as null itself."""
    shares: dict[str, float] = {}
    for flags, zones in counts:
        if isinstance(flags, np.ndarray) and flags.shape == (len(frame.well),):
            null, cells = np.isnan(flags), frame.listed(zones)
            for cell, zone in cells[:-1] if zones is None and len(cells) > 1 else cells:
                rows, thickness = frame.weights()[cell]
                if np.count_nonzero(null[rows]) in (0, len(thickness)):
                    continue
                share = thickness[null[rows]].sum() / (thickness.sum() or 1)
                if share > _MOST_UNDECIDED:
                    name = "the well" if zone == WHOLE_WELL else zone
                    shares[name] = max(share, shares.get(name, 0))
    if shares:
        parts = listing((f"{min(100 * share, 99):.0f} % of {zone}" for zone, share in shares.items()), 12)
        yield f"A thickness counts no rock where its condition is null, which is {parts} by length."


def empty_zones(well: Well, blocks: list[tuple[str, ...] | None]) -> Iterator[str]:
    for name in dict.fromkeys(name for zones in blocks for name in zones or ()):
        if not well.zones[name].gross().magnitude:
            yield f"The zone {name} has no thickness, so its block has no effect. Check its base."


def has_unzoned_rock(frame: Frame) -> bool:
    *zones, whole = frame.weights()
    zoned = np.zeros(len(frame.well), dtype=bool)
    for rows, _ in zones:
        zoned[rows] = True
    return not zoned[whole.rows].all()


def plausible_range(family: Family | None, unit: Unit | None) -> tuple[float, float] | None:
    """In `unit`, and a hair wider, so that 100 % is still plausible after rounding."""
    if unit is None:
        return None
    if family is None:
        kinds = [(parse_unit(symbol), most) for symbol, most in _OF_KINDS.items()]
        ends = (kind.convert(most, unit) for kind, most in kinds if kind.fits(unit))
        return next(((-end, end) for end in ends), _OF_FRACTIONS.get(unit.symbol))
    low, high = (parse_unit(family.unit).convert(end, unit) for end in family.plausible)
    slack = 1e-9 * min(high - low, 1.0)
    return low - slack, high + slack


def implausible(name: str, values: Any, unit: Unit, limits: tuple[float, float], span: Span) -> list[str]:
    count = int(np.count_nonzero((values < limits[0]) | (values > limits[1])))
    if not count:
        return []
    ends = " to ".join(number(round(end, 7)) for end in limits)
    start = f"{span.place}: {name} is outside its plausible range, {ends} {unit}"
    if not np.ndim(values):
        return [f"{start}: it is {number(values)}."]
    reached = f"{number(np.nanmin(values))} to {number(np.nanmax(values))}"
    return [f"{start}, at {counted(count, 'sample')}; it runs from {reached}."]
