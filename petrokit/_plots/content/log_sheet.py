"""Settles everything about a log plot before it is drawn: its curves, its depths and its columns."""

from collections.abc import Sequence
from functools import cache
from typing import Any

import attrs
import numpy as np

from petrokit._base.errors import NotFoundError, PetrokitError, UnitError, warn
from petrokit._base.names import listing
from petrokit._objects.curve import Curve
from petrokit._objects.depth_unit import readable_depth
from petrokit._objects.vertical_depth import index_kind
from petrokit._objects.well import Well
from petrokit._plots.content.curve_styles import Column, Intervals, Line
from petrokit._plots.content.decimation import BINS, Samples
from petrokit._plots.content.depth_axis import (
    VerticalDepth,
    chosen_depth,
    inches_per_unit,
    paper_named,
    scale_ratio,
    scale_text,
)
from petrokit._plots.content.depth_range import depth_range, hidden_by_path, with_unit, zone_range
from petrokit._plots.content.heading import Entry, datum_of, parameters_of, well_facts
from petrokit._plots.content.interval_columns import interval_columns
from petrokit._plots.content.layout import IntervalTrack, Trace, Track, VolumeTrack, curve_of, name_of
from petrokit._plots.content.outlines import wrapped_places
from petrokit._plots.content.pickling import with_new_fields_at_their_defaults
from petrokit._plots.content.scales import as_shown, is_flag
from petrokit._plots.content.shadings import shaded_columns
from petrokit._plots.content.volumes import volume_column
from petrokit._units.quantity import Array

_MOST_TRACKS = 40
_BINS_AN_INCH = 300

Members = list[tuple[Trace, Curve]]


@attrs.frozen(kw_only=True)
class View:
    """How a log plot is put on paper, as the user wrote it. A print to scale always has a heading."""

    depth: str | None = None  # MD, TVD or TVDSS
    zone: str | None = None  # in place of a top and a base
    scale: float | str | None = None
    paper: str | None = None
    heading: bool = False


@with_new_fields_at_their_defaults
@attrs.frozen(eq=False)
class Sheet:
    """A whole log plot, ready to draw. Its depths are in the unit of `index`, the well's depth curve.

    With `vertical`, they are vertical depths: `top`, `base`, and those of every sample and interval.
    """

    title: str
    index: Curve
    top: float
    base: float
    columns: tuple[Column, ...]
    well: Well | None
    footnote: str = ""
    vertical: VerticalDepth | None = None
    scale: float | None = None  # 200 for 1:200; None fits the plot to a page
    paper: str | None = None  # cut into pages of this size
    has_heading: bool = False
    parameters: tuple[Entry, ...] = ()
    zone_order: tuple[str, ...] = ()  # zones take colours in this order, in every well of a panel

    def shown(self, along: Array) -> Array:
        """Depths along the hole as depths on the sheet, cut to its top and base."""
        return np.clip(along if self.vertical is None else self.vertical.at(along), self.top, self.base)

    def with_note(self, note: str) -> "Sheet":
        return attrs.evolve(self, footnote=f"{self.footnote} {note}".strip())

    def part(self, top: float, base: float, bins: int = BINS) -> "Sheet":
        """The same tracks and scales over some of the depths, as for one page of a print."""
        cut = cache(lambda samples: samples.part(top, base, bins))
        columns = tuple(
            attrs.evolve(
                column.with_lines(lambda line: attrs.evolve(line, samples=cut(line.samples))),
                classes=tuple(_in_sight(look, np.clip(spans, top, base)) for look, spans in column.classes),
            )
            for column in self.columns
        )
        return attrs.evolve(self, top=top, base=base, columns=columns)


def sheet_facts(sheet: Sheet) -> list[Entry]:
    """For the heading: the well's field and datum, and the plot's depth and scale."""
    well, unit = sheet.well, sheet.index.unit
    facts = [] if well is None else [*well_facts(well), ("Datum", datum_of(well, unit))]
    kind = sheet.vertical.name if sheet.vertical else index_kind(sheet.index)
    scale = (
        "fitted to the page" if sheet.scale is None else f"{scale_text(sheet.scale, unit)}, printed at 100 %"
    )
    return [*facts, *([("Depth", kind)] if kind != "other" else []), ("Scale", scale)]


def plan_sheet(
    tracks: Sequence[Track],
    well: Well | None,
    top: Any = None,
    base: Any = None,
    title: str | None = None,
    view: View | None = None,
) -> Sheet:
    """Finds the tracks' curves in the well, and chooses their depths, units, scales and colours.

    `well` may be None where every trace holds a curve with its own depths.
    """
    view = view or View()
    if len(tracks) > _MOST_TRACKS:
        raise PetrokitError(f"A log plot holds up to {_MOST_TRACKS} tracks, not {len(tracks)}. Make several.")
    if view.paper is not None and view.scale is None:
        raise PetrokitError("Pages are cut from a print to scale. Give a scale too, such as 500.")
    found = _find_curves(tracks, well)
    curves = [curve for _, members in found for _, curve in members]
    own = well.depth if well is not None else _depth_of(curves[0], None)
    index = readable_depth(own)
    if index is not own:
        top, base = (with_unit(end, own, index) for end in (top, base))
    depths = {curve: _in_unit(_depth_of(curve, well), index, curve.name) for curve in curves}
    vertical = chosen_depth(well, index, view.depth)
    if view.zone is not None and well is not None:
        top, base = zone_range(well, view.zone, index, vertical, top, base)
    start, end = depth_range(_logged(found, depths), index, vertical, top, base)
    scale = None if view.scale is None else scale_ratio(view.scale)
    sheet = Sheet(
        ("" if well is None else well.name) if title is None else title,
        *(index, start, end, (), well),
        footnote=hidden_by_path(vertical, index, start, end),
        vertical=vertical,
        scale=scale,
        paper=None if view.paper is None else paper_named(view.paper),
        has_heading=view.heading or scale is not None,
        parameters=parameters_of(curves),
    )
    sheet = attrs.evolve(sheet, columns=_columns(sheet, found, depths))
    wraps = any(wrapped_places(line) for column in sheet.columns for line in column.lines)
    return sheet.with_note(
        "A dotted curve has run off one edge of its track, and goes on from the other." * wraps
    )


def _columns(
    sheet: Sheet, found: list[tuple[Track, Members]], depths: dict[Curve, Array]
) -> tuple[Column, ...]:
    inches = (sheet.base - sheet.top) * inches_per_unit(sheet.index, sheet.scale) if sheet.scale else 0
    bins, well = max(BINS, round(inches * _BINS_AN_INCH)), sheet.well
    # Curves on one depth index share the work of sorting it.
    indexes = {id(_depth_of(curve, well)): depth for curve, depth in depths.items()}
    samples = {
        key: Samples.between(depth, sheet.top, sheet.base, bins, sheet.vertical)
        for key, depth in indexes.items()
    }
    columns: list[Column] = []
    for track, members in found:
        lines = []
        for trace, curve in members:
            in_table = well is not None and any(curve.depth is t.depth for t in well.tables.values())
            style = "points" if in_table and curve.depth is not None else "line"
            line = Line(as_shown(curve, trace), samples[id(_depth_of(curve, well))], style=style)
            if not track._optional or _has_something_to_show(line):
                lines.append((trace, line))
        if isinstance(track, IntervalTrack):
            columns += _intervals(track, sheet)
        elif isinstance(track, VolumeTrack):
            columns += filter(None, [volume_column(track, lines)] if lines else [])
        elif not track._optional or not all(_is_never_true(line) for _, line in lines):
            columns += shaded_columns(track, lines)
    if not columns:
        raise PetrokitError(
            "There is nothing to plot: none of the layout's curves has values at those depths."
        )
    return tuple(columns)


def _has_something_to_show(line: Line) -> bool:
    return bool(has_value(line.curve)[line.samples.inside].any())


def _is_never_true(line: Line) -> bool:
    return is_flag(line.curve) and not (line.curve.values[line.samples.inside] >= 0.5).any()


def _intervals(track: IntervalTrack, sheet: Sheet) -> list[Column]:
    try:
        columns = interval_columns(track, sheet.well, sheet.index)
    except NotFoundError as error:
        if not track._optional:
            warn(f"The plot leaves out {track._column or 'the intervals'}. {error}")
        return []
    cut = []
    for column in columns:
        classes = (_in_sight(look, sheet.shown(spans)) for look, spans in column.classes)
        cut.append(attrs.evolve(column, classes=tuple(part for part in classes if len(part.spans))))
    return [column for column in cut if column.classes or not track._optional]


def _in_sight(look: Any, spans: Array) -> Intervals:
    """Without the spans that cutting has left with no thickness."""
    return Intervals(look, spans[spans[:, 1] - spans[:, 0] > 1e-6])


def _find_curves(tracks: Sequence[Track], well: Well | None) -> list[tuple[Track, Members]]:
    """One template serves wells that differ in their logs, so what is missing is left out."""
    found = []
    missing: dict[str, str] = {}  # each name, and why it was not found
    unasked: dict[str, str] = {}  # the same for optional tracks
    for track in tracks:
        members: Members = []
        for trace in track._traces:
            try:
                curve = curve_of(trace, well)
            except NotFoundError as error:
                (unasked if track._optional else missing)[name_of(trace)] = str(error)
                continue
            # Two names in a template may find the same curve.
            if not track._optional or all(curve is not other for _, other in members):
                members.append((trace, curve))
        if members or (isinstance(track, IntervalTrack) and well is not None):
            found.append((track, members))
    if not found or (unasked and not any(members for _, members in found)):
        reason = next(iter((missing | unasked).values()), "The layout has no curves.")
        raise PetrokitError(f"There is nothing to plot. {reason}")
    if missing:
        warn(f"The plot leaves out {listing(missing)}. {next(iter(missing.values()))}")
    return found


def _depth_of(curve: Curve, well: Well | None) -> Curve:
    """The curve's own depths, or the well's if it has none and is as long."""
    if curve.depth is not None:
        return curve.depth
    if well is not None and len(curve) == len(well):
        return well.depth
    raise PetrokitError(f"{curve.name} has no depths to plot against. Take it from a well or a table.")


def _in_unit(depth: Curve, index: Curve, name: str) -> Array:
    """The depths of the curve `name`, in the unit of the plot's index."""
    try:
        return depth.values if depth.unit == index.unit else depth.to(index.unit).values
    except UnitError as error:
        raise UnitError(f"The depths of {name} cannot be put beside those of the logs. {error}") from None


def _logged(found: list[tuple[Track, Members]], depths: dict[Curve, Array]) -> list[Array]:
    """The depths at which each curve has values. A plot with volumes is of the depths that were evaluated."""
    pores = [
        curve
        for track, members in found
        for trace, curve in members
        if isinstance(track, VolumeTrack) and trace is track._porosity and curve.valid
    ]
    return [depths[curve][has_value(curve) & ~np.isnan(depths[curve])] for curve in pores or depths]


def has_value(curve: Curve) -> Any:
    """For each depth, whether it is not null."""
    present = curve.values != "" if curve.is_text else ~np.isnan(curve.values)
    return present if present.ndim == 1 else present.any(axis=1)
