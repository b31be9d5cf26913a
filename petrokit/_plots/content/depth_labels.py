"""The depth columns of a log plot. Each has round numbers, at the places where the hole reaches them."""

import math
from typing import NamedTuple

import numpy as np

from petrokit._objects.vertical_depth import index_kind
from petrokit._plots.content.depth_axis import vertical_depth
from petrokit._plots.content.log_sheet import Sheet
from petrokit._plots.content.scales import round_step
from petrokit._units.quantity import Array

_CLOSEST = 0.35  # the least gap between labels of a second column, in steps of the first


class DepthColumn(NamedTuple):
    """`places` are depths on the sheet, one for each label."""

    name: str
    places: Array
    labels: list[str]


def depth_columns(sheet: Sheet, step: float) -> list[DepthColumn]:
    """The sheet's own depth at each `step`, and then the other that is known: vertical, or along the hole."""
    first, last = math.ceil(sheet.top / step - 1e-9), math.floor(sheet.base / step + 1e-9)
    ticks = np.linspace(first * step, last * step, last - first + 1)
    own_name = "MD" if index_kind(sheet.index) == "MD" else sheet.index.name
    if (path := sheet.vertical) is not None:
        beside = _crossings(own_name, path.at(path.along), path.along, sheet, step)
        # Where the hole climbs, all its depths fall on one place, which none of them describes.
        shown = path.is_first_passage(np.array(beside.labels, dtype=float))
        beside = DepthColumn(own_name, beside.places[shown], list(np.array(beside.labels)[shown]))
        return [DepthColumn(path.name, ticks, _labels(ticks, step)), beside]
    well = sheet.well
    if well is not None and own_name == "MD" and (well.survey is not None or sheet.has_heading):
        for name in ("TVDSS", "TVD"):
            if (path := vertical_depth(well, sheet.index, name)) is not None:
                beside = _crossings(name, path.along, path.down, sheet, step)
                return [DepthColumn("MD", ticks, _labels(ticks, step)), beside]
    return [DepthColumn(own_name if sheet.has_heading else sheet.index.name, ticks, _labels(ticks, step))]


def _labels(values: Array, step: float) -> list[str]:
    decimals = max(0, -math.floor(math.log10(step) + 1e-9))
    return [f"{value + 0:.{decimals}f}" for value in values]


def _crossings(name: str, places: Array, values: Array, sheet: Sheet, own_step: float) -> DepthColumn:
    """Where `values` pass round numbers, about as often as the first column has a label."""
    top, base = max(sheet.top, places[0]), min(sheet.base, places[-1])
    if top >= base:
        return DepthColumn(name, np.empty(0), [])
    inside = (places > top) & (places < base)
    start, end = np.interp([top, base], places, values)
    places, values = np.r_[top, places[inside], base], np.r_[start, values[inside], end]
    travel = np.abs(np.diff(values)).sum()
    step = round_step(max(0.7 * own_step * travel / (base - top), own_step / 20))
    # The ends are stretched by a hair, so that a round number at the very edge of the sheet counts.
    steps = values / step
    steps[0] -= 1e-6 * np.sign(steps[1] - steps[0])
    steps[-1] += 1e-6 * np.sign(steps[-1] - steps[-2])
    found = []
    for at in np.flatnonzero(np.diff(np.floor(steps))):
        low, high = sorted(steps[at : at + 2])
        for whole in range(math.floor(low) + 1, math.floor(high) + 1):
            share = (whole - steps[at]) / (steps[at + 1] - steps[at])
            found.append((places[at] + share * (places[at + 1] - places[at]), whole))
    kept: list[tuple[float, int]] = []
    for place, whole in sorted(found):
        if not kept or place - kept[-1][0] >= _CLOSEST * own_step:
            kept.append((place, whole))
    table = np.array(kept).reshape(-1, 2)
    return DepthColumn(name, table[:, 0], _labels(table[:, 1] * step, step))
