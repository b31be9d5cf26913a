"""The log tracks, from the same sheet as a print's. The page is given every sample, and thins them itself."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import attrs
import numpy as np

from petrokit._base.errors import PetrokitError
from petrokit._language.outcome import Run
from petrokit._models.quality import Finding
from petrokit._objects.curve import Curve
from petrokit._objects.depth_unit import readable_depth
from petrokit._objects.survey import Survey
from petrokit._objects.vertical_depth import index_kind
from petrokit._objects.well import Well
from petrokit._plots.content import colours, patterns
from petrokit._plots.content.curve_styles import Column, Fill, Intervals, Line, amplitude_range
from petrokit._plots.content.decimation import Samples
from petrokit._plots.content.depth_axis import VerticalDepth, vertical_depth
from petrokit._plots.content.depth_bands import class_bands
from petrokit._plots.content.layout import Track, name_of
from petrokit._plots.content.log_sheet import Sheet, View, plan_sheet
from petrokit._plots.content.outlines import implied_fills
from petrokit._plots.content.patterns import Look
from petrokit._plots.content.scales import Scale, grid_lines
from petrokit._units.quantity import Array, Q
from petrokit._workbench.views.arrays import Arrays

Json = dict[str, Any]

_PATH_POINTS = 2000


def whole_sheet(tracks: Sequence[Track], run: Run, depth: str, zone: str | None) -> Sheet:
    """From the first depth of the well to its last, against `depth` if the well has that.

    The logs' scales suit the zone. The outputs' suit the whole well, so that they seldom jump.
    """
    well = run.well
    index = readable_depth(well.depth)
    path = vertical_depth(well, index, depth) if depth in ("TVD", "TVDSS") else None
    ends = np.array([index.values.min(), index.values.max()]) if len(index) else None
    top, base = (None, None) if ends is None else Q(ends if path is None else path.at(ends), index.unit)
    sheet = plan_sheet(tracks, well, top, base, view=View(depth=None if path is None else path.name))
    made = set(run.outputs)
    logs = [track for track in tracks if track._traces and made.isdisjoint(map(name_of, track._traces))]
    try:
        columns = plan_sheet(logs, well, view=View(zone=zone)).columns if zone and logs else ()
    except PetrokitError:  # no curve has values in the zone
        return sheet
    scales = {(column.name, line.curve.name): line.scale for column in columns for line in column.lines}

    def rescaled(column: Column) -> Column:
        return column.with_lines(
            lambda line: attrs.evolve(line, scale=scales.get((column.name, line.curve.name), line.scale))
        )

    return attrs.evolve(sheet, columns=tuple(map(rescaled, sheet.columns)))


def on_sheet(sheet: Sheet, along: Any) -> Array:
    """Depths along the hole, in the well's own unit, as depths on the sheet."""
    assert sheet.well is not None
    own, shown = sheet.well.depth.unit, sheet.index.unit
    along = np.asarray(along, dtype=float)
    return sheet.shown(along if own == shown else Q(along, own).m_as(shown))


def axis_view(sheet: Sheet, arrays: Arrays) -> Json:
    """The sheet's depth, and the other one that is known, at points along the hole."""
    well, index, path = sheet.well, sheet.index, sheet.vertical
    assert well is not None
    own = "MD" if index_kind(index) == "MD" else index.name
    if path is None and own == "MD":
        path = _surveyed_path(well.survey, well.depth) if _has_datum(well) else _path_of(well)
    view: Json = {"name": own, "own": own, "vertical": path and path.name, "unit": index.unit, "other": None}
    if path is not None:
        along = np.linspace(path.along[0], path.along[-1], _PATH_POINTS)
        is_vertical = sheet.vertical is not None
        down = path.at(along) if is_vertical else np.interp(along, path.along, path.down)
        places, values = (down, along) if is_vertical else (along, down)
        view["name"] = path.name if is_vertical else own
        view["other"] = {
            "name": own if is_vertical else path.name,
            "places": arrays.depths(places),
            "values": arrays.depths(values),
        }
    return view | {"top": float(sheet.top), "base": float(sheet.base)}


def _path_of(well: Well) -> VerticalDepth | None:
    index = readable_depth(well.depth)
    return vertical_depth(well, index, "TVDSS") or vertical_depth(well, index, "TVD")


def _has_datum(well: Well) -> bool:
    return well.survey is not None and well.survey.datum is not None


@lru_cache(maxsize=1)
def _surveyed_path(survey: Survey, depth: Curve) -> VerticalDepth | None:
    """Following a survey is slow, and no edit changes it."""
    return _path_of(Well("", depth, survey=survey))


def scale_view(scale: Scale) -> Json:
    return {"left": float(scale.left), "right": float(scale.right), "log": bool(scale.log)}


class Columns:
    """Turns a sheet's columns into data. Curves on one depth index share its arrays."""

    def __init__(self, sheet: Sheet, findings: Sequence[Finding], arrays: Arrays) -> None:
        self._sheet, self._findings, self._arrays = sheet, findings, arrays
        self._indexes: dict[Samples, Json] = {}
        self._lines: dict[Line, Json] = {}

    def view(self, column: Column) -> Json:
        has_lines = column.kind == "curves"
        grid = grid_lines(column.lines[0].scale) if has_lines else ((), ())
        fills = [*implied_fills(column), *column.fills]
        return {
            "kind": column.kind,
            "name": column.name,
            # What to hide, to take a column away that has no curve of its own.
            "hides": "VolumeTrack"
            if column.kind == "volumes"
            else column.name
            if column.lines
            else "IntervalTrack",
            "width": column.width,
            "grid": [[float(place) for place in places if 0 < place < 1] for places in grid],
            "lines": [self._line(line) for line in column.lines] if has_lines else [],
            "fills": [self._fill(fill) for fill in fills],
            "blocks": [
                {"look": look_view(look), "spans": self._arrays.depths(spans)}
                for look, spans in self._blocks(column)
            ],
            "flags": self._flags(column),
        }

    def _line(self, line: Line) -> Json:
        if line not in self._lines:
            samples, curve, arrays = line.samples, line.curve, self._arrays
            if samples not in self._indexes:
                self._indexes[samples] = {
                    name: arrays.depths(getattr(samples, name)) for name in ("depth", "upper", "lower")
                }
            self._lines[line] = {
                "name": curve.name,
                "unit": curve.unit,
                "colour": line.colour,
                "style": line.style,
                "wraps": line.wraps,
                "scale": scale_view(line.scale),
                "index": self._indexes[samples],
                **({"values": arrays.values(line.values)} if curve.values.ndim == 1 else self._image(line)),
            }
        return self._lines[line]

    def _image(self, line: Line) -> Json:
        """An array curve as shades from 1 to 255, with 0 for null."""
        curve, (low, high) = line.curve, amplitude_range(line)
        shares = np.clip((line.values - low) / (high - low), 0, 1)
        count = curve.values.shape[1]
        centres = curve.first_index + np.arange(count) if curve.axis is None else curve.axis.magnitude
        return {
            "style": "image",
            "unit": "" if curve.axis is None else curve.axis.unit,
            "shades": self._arrays.shades(np.nan_to_num(1 + 254 * shares)),
            "bins": line.scale.place(np.asarray(centres, dtype=float)).tolist(),
        }

    def _fill(self, fill: Fill) -> Json:
        to = self._line(fill.to) if isinstance(fill.to, Line) else float(fill.to)
        return {"line": self._line(fill.line), "to": to, "look": look_view(fill.look), "side": fill.side}

    def _blocks(self, column: Column) -> Sequence[Intervals]:
        if column.kind == "flag":
            (line,) = column.lines
            return [
                Intervals(Look(line.colour, label=line.curve.name), line.samples.spans(line.values >= 0.5))
            ]
        if column.kind == "text":
            bands = enumerate(class_bands(self._sheet, column.lines[0]))
            return [
                Intervals(Look(colours.of_class(at), "", name, 0.5), spans) for at, (name, spans) in bands
            ]
        return column.classes

    def _flags(self, column: Column) -> list[Json]:
        names = {line.curve.name for line in column.lines}
        found = [finding for finding in self._findings if finding.curve in names]
        spans = on_sheet(self._sheet, [(finding.top, finding.base) for finding in found])
        return [
            {"curve": finding.curve, "problem": finding.problem, "top": float(top), "base": float(base)}
            for finding, (top, base) in zip(found, spans, strict=True)
        ]


def look_view(look: Look) -> Json:
    return look._asdict() | {"strokes": patterns.PATTERNS.get(look.pattern, ())}
