"""The coloured bands of a log plot: its zones, and the classes of a text curve such as facies."""

from collections.abc import Sequence

import numpy as np

from petrokit._objects.zone import intervals
from petrokit._plots.content.curve_styles import Line
from petrokit._plots.content.log_sheet import Sheet
from petrokit._plots.content.scales import is_depth
from petrokit._units.quantity import Array, Q

_MOST_CLASSES = 200

Band = tuple[str, Array]  # a zone or a class, and the top and base of each of its parts


def zone_bands(sheet: Sheet) -> list[Band]:
    """Every zone of the well, cut to the sheet's depths. Empty if none is in sight."""
    if sheet.well is None or not is_depth(sheet.index):
        return []
    zones = [
        (zone.name, sheet.shown(Q(intervals(zone), "m").m_as(sheet.index.unit)))
        for zone in sheet.well.zones.values()
    ]
    if sheet.zone_order:
        by_name = dict(zones)
        zones = [(name, by_name.get(name, np.empty((0, 2)))) for name in sheet.zone_order]
    # Those out of sight keep their places, so that a zone has one colour in every plot.
    zones = [(name, spans[np.diff(spans)[:, 0] > 1e-6]) for name, spans in zones]
    return zones if any(len(spans) for _, spans in zones) else []


def class_bands(sheet: Sheet, line: Line) -> list[Band]:
    """Where a text curve has each of its values, in alphabetical order."""
    values = line.values if line.values.ndim == 1 else line.values[:, 0]
    names = sorted(set(values) - {""})[:_MOST_CLASSES]
    return [(name, np.clip(line.samples.spans(values == name), sheet.top, sheet.base)) for name in names]


def lanes_of(zones: Sequence[Band]) -> list[int]:
    """Each zone's lane, from 0 at the left. A group and the formations inside it go side by side."""
    lanes: list[int] = []
    for _, spans in zones:
        taken = {lane for lane, (_, other) in zip(lanes, zones, strict=False) if _overlap(spans, other)}
        lanes.append(min(set(range(len(taken) + 1)) - taken))
    return lanes


def _overlap(first: Array, second: Array) -> bool:
    shared = np.minimum(first[:, 1:], second[:, 1]) - np.maximum(first[:, :1], second[:, 0])
    return bool((shared > 1e-6).any())
