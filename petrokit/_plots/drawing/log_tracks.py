"""Draws what is in a track. Every track runs from 0 to 1 across, and in depth down."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from petrokit._plots.content import colours
from petrokit._plots.content.curve_styles import Column, Line, amplitude_range
from petrokit._plots.content.decimation import BINS, Rows, distinct_dots
from petrokit._plots.content.outlines import areas_of, placed, wrapped_places
from petrokit._plots.content.scales import Scale, grid_lines
from petrokit._plots.drawing.areas import paint, paint_spans
from petrokit._units.quantity import Array

ARRAY_COLOURS = "YlGnBu"  # zero is pale yellow, so null, which is white, can be told from it
_IMAGE_ROWS = 800  # fewer than the dots that show them, so that none is dropped


def line_look(line: Line) -> dict[str, object]:
    """For the curve, and for its sample in the header."""
    if line.style == "points":
        return {"color": line.colour, "ls": "none", "marker": "o", "ms": 2.4, "mew": 0.3, "mec": "white"}
    return {"color": line.colour, "ls": (0, (4, 1.5)) if line.style == "dashed" else "-", "lw": 0.65}


def draw_curves(axes: Axes, column: Column) -> None:
    """A track's grid, its shading, and each line in its style."""
    _draw_grid(axes, column.lines[0].scale)
    for area in areas_of(column):
        paint(axes, area)
    for order, line in enumerate(column.lines):
        if line.curve.values.ndim > 1:
            _draw_array(axes, line)
            continue
        across = placed(line, line.values)
        if line.style == "points":
            _draw_dots(axes, line, across, np.flatnonzero(~np.isnan(across)), line_look(line))
            continue
        # The first curve of a track matters most, so it lies on top.
        look = line_look(line) | {"zorder": 3 - order / 100}
        alone = _draw_line(axes, line, across, label=line.curve.name, **look)
        _draw_dots(axes, line, across, alone, {"color": line.colour, "ls": "none", "marker": ".", "ms": 2})
        for beyond in wrapped_places(line):
            _draw_line(axes, line, beyond, label=f"{line.curve.name} wrapped", **look | {"ls": (0, (1, 1))})


def _draw_line(axes: Axes, line: Line, across: Array, **look: Any) -> Rows:
    """Gives the samples that have a null on either side, and so make no line."""
    kept, run = line.samples.thinned(across)
    breaks = np.flatnonzero(np.diff(run)) + 1  # a NaN there lifts the pen
    x, y = (np.insert(values[kept], breaks, np.nan) for values in (across, line.samples.depth))
    axes.plot(x, y, scalex=False, scaley=False, **look)
    return kept[(np.diff(run, prepend=-1) != 0) & (np.diff(run, append=-1) != 0)]


def draw_patterned(axes: Axes, column: Column) -> None:
    """Volumes or lithology. A fine line parts the volumes, since pale ones look alike in grey."""
    for area in areas_of(column):
        paint(axes, area)
    for line in (fill.line for fill in column.fills[:-1]):
        _draw_line(axes, line, line.values, label=line.curve.name, color="black", lw=0.25)


def _draw_dots(axes: Axes, line: Line, across: Array, rows: Rows, look: dict[str, object]) -> None:
    if rows.size:
        samples = line.samples
        # A track is about an eighth as wide as it is tall.
        rows = rows[
            distinct_dots(
                across[rows] / 8, (samples.depth[rows] - samples.top) / (samples.base - samples.top)
            )
        ]
        axes.plot(across[rows], samples.depth[rows], label=line.curve.name, zorder=4, **look)  # type: ignore[arg-type]


def _draw_grid(axes: Axes, scale: Scale) -> None:
    major, minor = grid_lines(scale)
    for places, colour in ((minor, colours.FAINT), (major, colours.RULE)):
        segments = [[(x, 0), (x, 1)] for x in places if 0 < x < 1]
        rules = LineCollection(segments, colors=colour, linewidths=0.4, transform=axes.transAxes, zorder=0.6)
        axes.add_collection(rules, autolim=False)


def draw_flag(axes: Axes, line: Line) -> None:
    """Stripes too fine to see make a paler block, and a lone thin one is thickened until it shows."""
    samples, flagged, dot = line.samples, line.values >= 0.5, 2 * line.samples.bin_height
    blocks = samples.spans(flagged, dot)
    paint_spans(axes, samples.spans(np.isnan(line.values)), colours.FAINT)
    paint_spans(axes, blocks, line.colour, 0.25, zorder=2)
    paint_spans(axes, blocks[np.diff(blocks)[:, 0] < 1.01 * dot], line.colour, zorder=2)
    paint_spans(axes, samples.spans(flagged), line.colour, zorder=2)


def _draw_array(axes: Axes, line: Line) -> None:
    """An array log, such as a T2 distribution, as an image."""
    curve, samples = line.curve, line.samples
    count = curve.values.shape[1]
    axis = np.arange(count) + curve.first_index if curve.axis is None else curve.axis.magnitude
    centres = line.scale.place(np.asarray(axis, dtype=float))
    # An image's columns are evenly spaced and an array's may not be, so each takes the nearest.
    dots = np.linspace(0, 1, 160)
    nearest = np.abs(dots[:, None] - centres).argmin(axis=1)
    low, high = amplitude_range(line)
    axes.imshow(
        samples.image(line.values, _IMAGE_ROWS * samples.bins // BINS)[:, nearest],
        extent=(0, 1, samples.base, samples.top),
        aspect="auto",
        interpolation="nearest",
        cmap=ARRAY_COLOURS,
        vmin=low,
        vmax=high,
        zorder=0.8,
    )
