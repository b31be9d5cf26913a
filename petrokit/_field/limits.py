"""--zone, --top and --base: a run on part of each well."""

from collections.abc import Iterable
from typing import Any

import attrs
import numpy as np
import numpy.typing as npt

from petrokit._base.errors import PetrokitError
from petrokit._base.names import listing
from petrokit._files.numbers import to_number
from petrokit._language.outcome import WHOLE_WELL, Run
from petrokit._objects.curve import Curve, derive
from petrokit._objects.depth_grid import DEPTH_TOLERANCE, as_length, metres, sample_edges
from petrokit._objects.table import Table
from petrokit._objects.well import Well
from petrokit._objects.zone import intervals, limited_to, match_zone, no_such_zone, zone_mask
from petrokit._units.quantity import Array, Q

Flags = npt.NDArray[np.bool_]
Depth = tuple[float, str]  # a number and its unit, which is empty for the well's own


class OutsideLimits(PetrokitError):
    """The well has nothing within the limits. Among many wells that is no failure."""


def _depth(given: Any, flag: str) -> Depth | None:
    if given is None:
        return None
    bare = to_number(given) if isinstance(given, str) else given
    if isinstance(bare, int | float | np.number):
        size, unit = float(bare), ""
    else:
        length = as_length(given, flag)
        size, unit = float(length.magnitude), length.unit
    if not np.isfinite(size):
        raise PetrokitError(f"{flag} takes a depth, such as 3100 or '3100 m', and not {given}.")
    return size, unit


@attrs.frozen
class Limits:
    """The script sees each well as if it had been logged only here. Zones and depths may be combined."""

    zones: tuple[str, ...] = ()
    top: Depth | None = None
    base: Depth | None = None

    @staticmethod
    def of(zones: str | Iterable[str] | None, top: Any, base: Any) -> "Limits":
        names = (zones,) if isinstance(zones, str) else tuple(zones or ())
        limits = Limits(names, _depth(top, "--top"), _depth(base, "--base"))
        if limits.top and limits.base and bool(limits.top[1]) == bool(limits.base[1]):
            limits._ends("m")
        return limits

    @property
    def has_bare_depth(self) -> bool:
        return any(depth and not depth[1] for depth in (self.top, self.base))

    def __bool__(self) -> bool:
        return bool(self.zones or self.top or self.base)

    def __str__(self) -> str:
        ends = (("from", self.top), ("down to", self.base))
        depths = [f"{word} {depth[0]:.10g} {depth[1]}".strip() for word, depth in ends if depth]
        return " ".join([f"in {listing(self.zones)}", *depths] if self.zones else depths)

    def _ends(self, own_unit: str) -> tuple[float, float]:
        """In metres."""
        top, base = (
            float(Q(depth[0], depth[1] or own_unit).m_as("m")) if depth else default
            for depth, default in ((self.top, -np.inf), (self.base, np.inf))
        )
        if top >= base:
            raise PetrokitError(f"--top must lie above --base, but the run is limited to depths {self}.")
        return top, base

    def _zones_of(self, well: Well) -> list[str]:
        return [found for name in self.zones if (found := match_zone(name, well.zones))]

    def _spans(self, well: Well) -> list[tuple[float, float]]:
        """The stretches of hole, in metres, from the top down. None overlaps another."""
        top, base = self._ends(well.depth.unit)
        parts = [part for name in self._zones_of(well) for part in intervals(well.zones[name])]
        spans: list[tuple[float, float]] = []
        for start, stop in sorted(parts) if self.zones else [(top, base)]:
            start, stop = max(start, top), min(stop, base)
            if spans and start <= spans[-1][1] + DEPTH_TOLERANCE:
                spans[-1] = spans[-1][0], max(stop, spans[-1][1])
            elif start < stop:
                spans.append((start, stop))
        return spans

    def _holds(self, well: Well, depth: Array) -> Flags:
        top, base = self._ends(well.depth.unit)
        inside: Flags = (depth >= top - DEPTH_TOLERANCE) & (depth <= base + DEPTH_TOLERANCE)
        if self.zones:
            inside &= np.any([zone_mask(well.zones[name], depth) for name in self._zones_of(well)], axis=0)
        return inside

    def applied(self, well: Well) -> tuple[Well, list[str]]:
        """The well for the script, and what to warn of. Pass its run through `trimmed`.

        A sample just outside a limit stands for some rock inside it. So it stays, and thicknesses are cut at
        the limit itself: a zone's sums are then those of a run on the whole well.
        """
        if not self:
            return well, []
        absent = [no_such_zone(name, well.zones) for name in self.zones if not match_zone(name, well.zones)]
        if self.zones and len(absent) == len(self.zones):
            raise OutsideLimits(" ".join(absent))
        depth, spans = metres(well.depth), self._spans(well)
        counted = self._holds(well, depth)
        if len(well) and not counted.any():
            raise OutsideLimits(f"There are no logs {self}.")
        tops, bases = sample_edges(depth)
        for top, base in spans:
            counted |= (bases > top + DEPTH_TOLERANCE) & (tops < base - DEPTH_TOLERANCE)
        tables = {name: self._rows_within(table, well) for name, table in well.tables.items()}
        well = attrs.evolve(_only(well, counted), zones=limited_to(well.zones, spans), tables=tables)
        return well, absent

    def _rows_within(self, table: Table, well: Well) -> Table:
        if table.depth is None:
            return table
        keep = self._holds(well, metres(table.depth))
        depth = derive(table.depth, values=table.depth.values[keep])
        return Table([derive(c, values=c.values[keep], depth=depth) for c in table.columns.values()], depth)

    def zones_outside(self, wells: Iterable[Well]) -> set[str]:
        """Those that lie within the limits in none of these wells."""
        every, inside = set(), set()
        for well in wells if self else ():
            spans = self._spans(well)
            for zone in well.zones.values():
                every.add(zone.name)
                if any(min(b, d) - max(a, c) > DEPTH_TOLERANCE for a, b in intervals(zone) for c, d in spans):
                    inside.add(zone.name)
        return every - inside

    def trimmed(self, run: Run) -> Run:
        """The run without the samples, and the zones' rows, that lie outside the limits."""
        if not self:
            return run
        well, outside = run.well, self.zones_outside([run.well])
        note = (
            f"Only the rock {self} is run. {WHOLE_WELL} stands for that, and whatever the script estimates "
            "from the logs comes from there alone."
        )
        return attrs.evolve(
            run,
            well=_only(well, self._holds(well, metres(well.depth))),
            report=tuple(row for row in run.report if row.zone not in outside),
            parameters=tuple(parameter for parameter in run.parameters if parameter.zone not in outside),
            notes=(note, *run.notes),
            sums=[
                part._replace(
                    leaves={zone: sums for zone, sums in part.leaves.items() if zone not in outside}
                )
                for part in run._sums
            ],
        )


def _only(well: Well, keep: Flags) -> Well:
    """From the first row that is kept to the last. Those left out between are null, so the step stays."""
    rows = np.flatnonzero(keep)
    if not len(rows):
        return well
    span = slice(rows[0], rows[-1] + 1)
    depth = derive(well.depth, values=well.depth.values[span])

    def cut(curve: Curve) -> Curve:
        values = curve.values[span].copy()
        values[~keep[span]] = "" if curve.is_text else np.nan
        return derive(curve, values=values, depth=depth)

    return attrs.evolve(well, depth=depth, curves=[cut(curve) for curve in well.curves.values()])
