"""Which tracks the page shows: those of the report, with the user's curves added and removed."""

from collections.abc import Sequence

import attrs

from petrokit._base.errors import PetrokitError
from petrokit._language.outcome import Run
from petrokit._objects.well import Well
from petrokit._plots.content.default_tracks import automatic_tracks
from petrokit._plots.content.layout import (
    IntervalTrack,
    Layout,
    Trace,
    Track,
    VolumeTrack,
    as_tracks,
    curve_of,
)
from petrokit._plots.report.log_pages import report_tracks
from petrokit._plots.results import LogPlot
from petrokit._units.quantity import Q
from petrokit._workbench.interpretation import Interpretation
from petrokit._workbench.parameter_lines import ParameterLine
from petrokit._workbench.views.choices import Choices


def chosen_tracks(result: Interpretation, lines: Sequence[ParameterLine], choices: Choices) -> list[Track]:
    run, well = result.run, result.run.well
    tracks = _usual_tracks(run)
    # A line can be dragged only where its curve is drawn.
    for name in dict.fromkeys(line.curve for line in lines):
        if _holder(tracks, name, well) is None:
            tracks.insert(_after_the_logs(tracks, result), Track((Trace(name),), optional=True))
    for name, neighbour in choices.added:
        at = _holder(tracks, neighbour, well) if neighbour else None
        if (
            not _name(Trace(name), well)
            or _holder(tracks if at is None else [tracks[at]], name, well) is not None
        ):
            continue
        if at is None:
            tracks.append(Track((Trace(name),)))
        else:
            tracks[at] = attrs.evolve(tracks[at], traces=(*tracks[at]._traces, Trace(name)))
    return [kept for track in tracks if (kept := _as_chosen(track, well, choices))]


def _usual_tracks(run: Run) -> list[Track]:
    """Those of the first log plot or layout that the script reports, or else the report's own."""
    for result in run.results.values():
        if isinstance(result, LogPlot) and result._tracks:
            return list(result._tracks)
        if isinstance(result, Layout | Track):
            return list(as_tracks(result))
    tracks = report_tracks(run) if run.outputs else automatic_tracks(run.well)
    described = [IntervalTrack((), optional=True)] if run.well.tables and tracks else []
    return [*tracks[:1], *described, *tracks[1:]]


def curve_names(well: Well) -> list[str]:
    """All that can be drawn against depth: the well's curves, and its tables' columns as table.COLUMN."""
    names = [curve.name for curve in well.curves.values() if curve.valid]
    for prefix, table in well.tables.items():
        columns = table.columns.values() if table.depth is not None else ()
        names += [f"{prefix}.{curve.name}" for curve in columns if curve.valid and not curve.is_text]
    return names


def _name(trace: Trace, well: Well) -> str:
    """The name of the trace's curve in this well. Empty if it has none."""
    try:
        return curve_of(trace, well).name
    except PetrokitError:
        return ""


def _holder(tracks: Sequence[Track], name: str, well: Well) -> int | None:
    """The first track that draws the curve as a line."""
    wanted = _name(Trace(name), well) or name
    for at, track in enumerate(tracks):
        if not isinstance(track, VolumeTrack) and any(
            _name(trace, well) == wanted for trace in track._traces
        ):
            return at
    return None


def _after_the_logs(tracks: Sequence[Track], result: Interpretation) -> int:
    well, outputs = result.run.well, result.run.outputs
    made = (at for at, track in enumerate(tracks) if any(_name(t, well) in outputs for t in track._traces))
    return next(made, len(tracks))


def _as_chosen(track: Track, well: Well, choices: Choices) -> Track | None:
    if isinstance(track, VolumeTrack | IntervalTrack):
        return None if type(track).__name__ in choices.hidden else track
    traces = []
    for trace in track._traces:
        name = _name(trace, well) if choices.hidden or choices.scales else ""
        if name in choices.scales:
            left, right = choices.scales[name]
            unit = next((end.unit for end in (trace._left, trace._right) if end is not None), "")
            trace = attrs.evolve(trace, left=Q(left, unit), right=Q(right, unit))
        if name not in choices.hidden:
            traces.append(trace)
    return attrs.evolve(track, traces=tuple(traces)) if traces else None
