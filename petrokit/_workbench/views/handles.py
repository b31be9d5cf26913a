"""What can be dragged in the tracks: tops, contacts, and each parameter's line, zone by zone."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from petrokit._objects.zone import intervals
from petrokit._plots.content import colours
from petrokit._plots.content.curve_styles import Line
from petrokit._plots.content.depth_bands import lanes_of, zone_bands
from petrokit._plots.content.log_sheet import Sheet
from petrokit._plots.content.scales import is_depth
from petrokit._units.quantity import Q
from petrokit._units.spellings import parse_unit
from petrokit._workbench.editing.tops import SAME_DEPTH
from petrokit._workbench.interpretation import Interpretation
from petrokit._workbench.parameter_lines import Level, ParameterLine
from petrokit._workbench.parameters import Parameter, typical
from petrokit._workbench.views.arrays import Arrays, finite
from petrokit._workbench.views.parameter_grid import Destinations
from petrokit._workbench.views.tracks import Json, on_sheet


class Stretch(NamedTuple):
    """Depths on the sheet in which a drag changes one zone's value, or with no zone the default."""

    top: float
    base: float
    zone: str | None


def zones_view(sheet: Sheet) -> list[Json]:
    """The zones that the logs reach, in the colours that they have in a print."""
    bands = zone_bands(sheet)
    return [
        {"name": name, "colour": colours.of_class(at), "lane": lane, "spans": spans.tolist()}
        for at, ((name, spans), lane) in enumerate(zip(bands, lanes_of(bands), strict=True))
        if len(spans)
    ]


def tops_view(sheet: Sheet) -> list[Json]:
    """Each boundary within the logs. `along` is its depth in the well's unit, by which a drag names it."""
    well = sheet.well
    if well is None or not is_depth(well.depth):
        return []
    edges = [
        (edge, is_base, base <= top, zone.name)
        for zone in well.zones.values()
        for top, base in intervals(zone)
        for is_base, edge in enumerate((top, base))
    ]
    first, last = Q([well.depth.values.min(), well.depth.values.max()], well.depth.unit).m_as("m")
    names: dict[float, str] = {}
    # A boundary is named for the zone that starts there, and only failing that for one that ends.
    for edge, is_base, _, name in sorted(edges, key=lambda item: item[1:3]):
        if first - SAME_DEPTH <= edge < last - SAME_DEPTH and all(abs(edge - e) > SAME_DEPTH for e in names):
            names[edge] = f"Base of {name}" if is_base else name
    along = Q(np.array(sorted(names)), "m").m_as(well.depth.unit)
    return [
        {"name": names[edge], "along": float(own), "depth": float(shown)}
        for edge, own, shown in zip(sorted(names), along, on_sheet(sheet, along), strict=True)
    ]


def stretches(sheet: Sheet, chosen: str | None) -> list[Stretch]:
    """Where zones nest, a depth is the chosen zone's if it lies in that, and otherwise the thinnest one's."""
    bands = [(name, spans) for name, spans in zone_bands(sheet) if len(spans)]
    bands.sort(key=lambda band: (band[0] != chosen, np.diff(band[1]).sum()))
    edges = sorted({sheet.top, sheet.base, *(edge for _, spans in bands for edge in spans.ravel())})
    found: list[Stretch] = []
    for top, base in pairwise(edges):
        middle = (top + base) / 2
        zone = next((name for name, s in bands if ((s[:, 0] <= middle) & (middle < s[:, 1])).any()), None)
        if found and (found[-1].zone == zone or base - top < 1e-6):
            found[-1] = found[-1]._replace(base=float(base))
        else:
            found.append(Stretch(float(top), float(base), zone))
    return found


def line_view(
    result: Interpretation,
    parameter: Parameter,
    meeting: ParameterLine,
    line: Line,
    parts: list[Stretch],
    destinations: Destinations,
    arrays: Arrays,
) -> Json | None:
    """The values that the run used, in the unit that the curve is shown in."""
    log = None if parameter.number is None else result.log_of(parameter.number)
    if log is None or len(line.curve) != len(log):
        return None
    assert parameter.number is not None
    unit = parameter.number.unit if parameter.number.unit.symbol else meeting.unit
    values = unit.convert(log, parse_unit(line.curve.unit))[line.samples.rows]
    segments = []
    for top, base, zone in parts:
        # A sample on a boundary may be either zone's, so the ends are left out where there are enough.
        inside = values[slice(*np.searchsorted(line.samples.depth, [top, base]))]
        value, varies = typical(inside[1:-1] if len(inside) > 4 else inside)
        place = {"top": top, "base": base, "value": finite(value), "varies": varies}
        segments.append(place | destinations.view(parameter, zone))
    return {
        "parameter": parameter.name,
        "curve": line.curve.name,
        "unit": line.curve.unit,
        "reads": meeting.unit.symbol,
        "segments": segments,
        "values": arrays.values(values) if any(segment["varies"] for segment in segments) else None,
    }


def level_view(
    result: Interpretation, parameter: Parameter, level: Level, sheet: Sheet, destinations: Destinations
) -> Json | None:
    """A contact, where the hole first reaches it. `places` and `values` say what each depth would make it."""
    log, depth = result.log_of(level.depth), result.run.well.depth.values
    if log is None or np.count_nonzero(~np.isnan(log)) < 2:
        return None
    rows = np.argsort(depth)
    rows = rows[~np.isnan(log[rows])]
    rows = rows[np.unique(np.linspace(0, len(rows) - 1, 500).astype(int))]
    values = np.maximum.accumulate(level.depth.unit.convert(log[rows], parse_unit(parameter.unit)))
    places, value = on_sheet(sheet, depth[rows]), parameter.size(None).value
    if not values[0] < value < values[-1]:
        return None
    return {
        "parameter": parameter.name,
        "unit": parameter.unit,
        "depth": float(np.interp(value, values, places)),
        "places": places.tolist(),
        "values": values.tolist(),
        **destinations.view(parameter, None),
    }
