"""All that the page shows of one interpretation."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np

from petrokit._base.errors import PetrokitError, collect_warnings
from petrokit._models.quality import Finding
from petrokit._objects.curve import Curve
from petrokit._plots.content.layout import Trace, curve_of
from petrokit._plots.content.log_sheet import Sheet, has_value
from petrokit._workbench.interpretation import Interpretation
from petrokit._workbench.parameter_lines import Meetings
from petrokit._workbench.parameters import parameters_of
from petrokit._workbench.pickett import pickett_of
from petrokit._workbench.views import handles
from petrokit._workbench.views.arrays import Arrays
from petrokit._workbench.views.charts import chart_view
from petrokit._workbench.views.choices import Choices
from petrokit._workbench.views.layout import chosen_tracks, curve_names
from petrokit._workbench.views.parameter_grid import Destinations, grid_view
from petrokit._workbench.views.tracks import Columns, Json, axis_view, on_sheet, whole_sheet


def well_view(
    result: Interpretation,
    zone: str | None,
    choices: Choices,
    findings: Sequence[Finding],
    destinations: Destinations,
    arrays: Arrays,
) -> Json:
    """Where the tracks cannot be drawn, `noTracks` says why, and the rest is still shown."""
    well, parameters = result.run.well, parameters_of(result)
    zones = [name for name in result.masks if name is not None]
    meetings = Meetings(result)
    lines = [line for line in meetings.lines() if line.parameter in parameters]
    # Those that are picked on the logs change most often, so they come first, led by pairs of end points.
    counts = Counter(line.curve for line in lines)
    picked = sorted(lines, key=lambda line: -counts[line.curve])
    rows = {line.parameter: parameters[line.parameter] for line in picked} | parameters
    view: Json = {
        "zones": zones,
        "parameters": grid_view(rows.values(), zones, destinations),
        "curves": [_about(name, curve_of(Trace(name), well), result) for name in curve_names(well)],
    }
    try:
        with collect_warnings():  # a layout's doubts are for its print
            sheet = whole_sheet(chosen_tracks(result, lines, choices), result.run, choices.depth, zone)
            pickett = pickett_of(result, meetings, parameters, zone) if choices.chart == "pickett" else None
            chart = chart_view(sheet, zone, choices, pickett, arrays)
    except PetrokitError as error:
        return view | {"noTracks": str(error)}
    drawn = {line.curve.name: line for column in reversed(sheet.columns) for line in column.lines}
    parts, columns = handles.stretches(sheet, zone), Columns(sheet, findings, arrays)
    parameter_lines = (
        handles.line_view(
            result, parameters[line.parameter], line, drawn[line.curve], parts, destinations, arrays
        )
        for line in lines
        if line.curve in drawn
    )
    levels = (
        handles.level_view(result, parameters[level.parameter], level, sheet, destinations)
        for level in meetings.levels()
        if level.parameter in parameters
    )
    for term in chart.get("terms", {}).values():
        if term["parameter"]:
            term |= destinations.view(parameters[term["parameter"].upper()], zone)
    tracks = {
        "axis": axis_view(sheet, arrays) | {"start": _first_look(result, sheet)},
        "columns": [columns.view(column) for column in sheet.columns],
        "zones": handles.zones_view(sheet),
        "tops": handles.tops_view(sheet),
        "parameterLines": list(filter(None, parameter_lines)),
        "levels": list(filter(None, levels)),
        "footnote": sheet.footnote,
    }
    return view | {"tracks": tracks, "chart": chart}


def _first_look(result: Interpretation, sheet: Sheet) -> list[float]:
    """The depths at which most of the outputs have values."""
    well = result.run.well
    counts = np.sum([has_value(well.curves[name]) for name in result.run.outputs], axis=0)
    depths = well.depth.values[counts >= 0.9 * np.max(counts)] if result.run.outputs else well.depth.values
    top, base = on_sheet(sheet, [depths.min(), depths.max()])
    return [float(top), float(base)] if base > top else [float(sheet.top), float(sheet.base)]


def _about(name: str, curve: Curve, result: Interpretation) -> dict[str, Any]:
    """For an output, its equations, inputs and parameters. For a log, its file."""
    origin = curve.provenance
    # Its own lines assign it at their start, or after the heading of their block.
    own = re.compile(rf'(^|: |\bthen |\belse )"?{re.escape(name)}"? ?(\[[^\]]*\] ?)?=', re.IGNORECASE)
    return {
        "name": name,
        "unit": curve.unit,
        "kind": curve.family.name if curve.family else "",
        "description": curve.description,
        "isOutput": name in result.run.outputs,
        "source": origin.source,
        "equations": [equation for equation in origin.equations if own.search(equation)],
        "steps": [equation for equation in reversed(origin.equations) if not own.search(equation)],
        "inputs": list(origin.inputs.items()),
        "parameters": list(origin.parameters.items()),
        "models": list(origin.models),
    }
