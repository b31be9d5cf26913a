"""The shapes in a track, for whatever draws it. Across, 0 is the left edge and 1 the right; down is depth."""

from typing import NamedTuple

import numpy as np

from petrokit._plots.content import colours
from petrokit._plots.content.curve_styles import Column, Fill, Line, crossover_pair
from petrokit._plots.content.decimation import Rows, Samples
from petrokit._plots.content.patterns import Look
from petrokit._units.quantity import Array

_INSET = 0.012  # a value off the scale runs just inside the frame, where it cannot be taken for a null


class Area(NamedTuple):
    """Polygons of one look. `corners` has rows of across and depth, and `starts` each polygon's first row."""

    corners: Array
    starts: Rows
    look: Look


def placed(line: Line, values: Array) -> Array:
    """Where values lie across the track."""
    return np.clip(line.scale.place(values), _INSET, 1 - _INSET)


def wrapped_places(line: Line) -> list[Array]:
    """For a curve that wraps, its parts beyond the right edge and beyond the left, a track's width back.

    Each is null elsewhere. A curve wraps once, and runs along the edge beyond that.
    """
    if not line.wraps:
        return []
    place, parts = line.scale.place(line.values), []
    for beyond, shift in ((place > 1, -1), (place < 0, 1)):
        if beyond.any():
            # With a neighbour on each side, so that the line comes in from the edge.
            near = beyond | np.r_[beyond[1:], False] | np.r_[False, beyond[:-1]]
            parts.append(np.where(near, np.clip(place + shift, 0, 1), np.nan))
    return parts


def areas_of(column: Column) -> list[Area]:
    """All that is shaded in a track, in the order of painting."""
    areas = [polygons for fill in implied_fills(column) for polygons in _filled(fill, _INSET)]
    inset = 0 if column.kind == "volumes" else _INSET
    areas += [polygons for fill in column.fills for polygons in _filled(fill, inset)]
    return areas + [blocks(part.spans, part.look) for part in column.classes if len(part.spans)]


def implied_fills(column: Column) -> list[Fill]:
    """Crossover, percentile bands, and the style 'fill'."""
    fills = []
    pair = crossover_pair(column.lines) if column.kind == "curves" else None
    # The user's own shading between the two takes the place of the customary.
    if pair and not any({fill.line, fill.to} == set(pair) for fill in column.fills):
        fills.append(Fill(*pair, Look(colours.YELLOW, alpha=0.9), "left"))
        fills.append(Fill(*pair, Look(colours.GREY, alpha=0.25), "right"))
    for line in (line for line in column.lines if line.curve.values.ndim == 1):
        if line.band:
            low, high = (Line(curve, line.samples, line.scale) for curve in line.band)
            fills.append(Fill(low, high, Look(line.colour, alpha=0.3)))
        if line.style == "fill":
            fills.append(Fill(line, 0.0, Look(line.colour, alpha=0.25)))
    return fills


def _filled(fill: Fill, inset: float) -> list[Area]:
    def across(line: Line) -> Array:
        return np.clip(line.scale.place(line.values), inset, 1 - inset)

    own = across(fill.line)
    other = across(fill.to) if isinstance(fill.to, Line) else np.full(len(own), fill.to)
    left, right = (own, other) if fill.side == "left" else (other, own)
    return _between(fill.line.samples, left, right, fill.look, one_side=bool(fill.side))


def _between(samples: Samples, left: Array, right: Array, look: Look, one_side: bool) -> list[Area]:
    """Between two curves, or with `one_side` only where `left` is on the left. Empty if both are null."""
    kept, run = samples.thinned(left, right, right - left)
    if not kept.size:
        return []
    table = np.column_stack([left[kept], right[kept], samples.depth[kept]])
    if one_side:
        # Add a row wherever the curves cross, and then close the shading to nothing on the wrong side.
        gap = table[:, 1] - table[:, 0]
        before = np.flatnonzero((gap[:-1] * gap[1:] < 0) & (np.diff(run) == 0))
        share = (gap[before] / (gap[before] - gap[before + 1]))[:, None]
        crossings = table[before] + share * (table[before + 1] - table[before])
        table, run = np.insert(table, before + 1, crossings, axis=0), np.insert(run, before + 1, run[before])
        table[:, 1] = np.maximum(table[:, 0], table[:, 1])
    # Each run is a polygon: down its left side, then up its right.
    _, firsts, which, counts = np.unique(run, return_index=True, return_inverse=True, return_counts=True)
    within = np.arange(len(run)) - firsts[which]
    corners = np.empty((2 * len(run), 2))
    corners[2 * firsts[which] + within] = table[:, [0, 2]]
    corners[2 * (firsts + counts)[which] - 1 - within] = table[:, [1, 2]]
    return [Area(corners, 2 * firsts, look)]


def blocks(spans: Array, look: Look, across: tuple[float, float] = (0, 1)) -> Area:
    """A rectangle from each top to its base."""
    corners = np.column_stack([np.tile([*across, *across[::-1]], len(spans)), np.repeat(spans, 2)])
    return Area(corners, 4 * np.arange(len(spans)), look)
