"""Draws what is in a track. Every track runs from 0 to 1 across, and in depth down."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from petrokit._plots.content import colours
from petrokit._plots.content.curve_styles import Line, amplitude_range, crossover_pair
from petrokit._plots.content.decimation import Rows, Samples, distinct_dots
from petrokit._plots.content.scales import Scale, grid_lines
from petrokit._units.quantity import Array

ARRAY_COLOURS = "YlGnBu"  # zero is pale yellow, so null, which is white, can be told from it
_INSET = 0.012  # a value off the scale runs just inside the frame, where it cannot be taken for a null
_IMAGE_ROWS = 800  # fewer than the dots that show them, so that none is dropped


def line_look(line: Line) -> dict[str, object]:
    """For the curve, and for its sample in the header."""
    if line.style == "points":
        return {"color": line.colour, "ls": "none", "marker": "o", "ms": 2.4, "mew": 0.3, "mec": "white"}
    return {"color": line.colour, "ls": (0, (4, 1.5)) if line.style == "dashed" else "-", "lw": 0.65}


def draw_curves(axes: Axes, lines: tuple[Line, ...]) -> None:
    """A track's grid, its shading, and each line in its style."""
    _draw_grid(axes, lines[0].scale)
    _shade_crossover(axes, lines)
    for order, line in enumerate(lines):
        if line.curve.values.ndim > 1:
            _draw_array(axes, line)
            continue
        across = _placed(line, line.values)
        if line.band:
            low, high = (_placed(line, curve.values[line.samples.rows]) for curve in line.band)
            _shade(axes, line.samples, low, high, line.colour, 0.3)
        if line.style == "points":
            _draw_dots(axes, line, across, np.flatnonzero(~np.isnan(across)), line_look(line))
            continue
        if line.style == "fill":
            _shade(axes, line.samples, np.zeros(len(across)), across, line.colour, 0.25)
        kept, run = line.samples.thinned(across)
        breaks = np.flatnonzero(np.diff(run)) + 1  # a NaN there lifts the pen
        points = (np.insert(values[kept], breaks, np.nan) for values in (across, line.samples.depth))
        # The first curve of a track matters most, so it lies on top.
        axes.plot(*points, label=line.curve.name, zorder=3 - order / 100, **line_look(line))  # type: ignore[arg-type]
        # A sample with a null on either side makes no line, so it gets a dot.
        alone = kept[(np.diff(run, prepend=-1) != 0) & (np.diff(run, append=-1) != 0)]
        _draw_dots(axes, line, across, alone, {"color": line.colour, "ls": "none", "marker": ".", "ms": 2})


def _placed(line: Line, values: Array) -> Array:
    """Where values lie across the track."""
    return np.clip(line.scale.place(values), _INSET, 1 - _INSET)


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


def _shade_crossover(axes: Axes, lines: tuple[Line, ...]) -> None:
    """Yellow where density lies left of neutron, as in sand or gas, and grey where it lies right."""
    if pair := crossover_pair(lines):
        density, neutron = pair
        first, second = _placed(density, density.values), _placed(neutron, neutron.values)
        _shade(axes, density.samples, first, second, colours.YELLOW, 0.9, one_side=True)
        _shade(axes, density.samples, second, first, colours.GREY, 0.25, one_side=True)


def _shade(
    axes: Axes, samples: Samples, left: Array, right: Array, colour: str, alpha: float, one_side: bool = False
) -> None:
    """Between two curves, or with `one_side` only where `left` is on the left. One path, however broken."""
    kept, run = samples.thinned(left, right, right - left)
    if not kept.size:
        return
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
    _add_polygons(axes, corners, 2 * firsts, colour, alpha)


def _add_polygons(
    axes: Axes, corners: Array, starts: Rows, colour: str, alpha: float, zorder: float = 1
) -> None:
    """Many polygons as one patch, which is far quicker to draw. `starts` has each one's first corner."""
    codes = np.full(len(corners), Path.LINETO)
    codes[starts] = Path.MOVETO
    patch = PathPatch(Path(corners, codes), fc=colour, alpha=alpha, lw=0, zorder=zorder, snap=False)
    patch.set_rasterized(len(starts) > 2000)  # as vectors, so many would make a PDF slow to open
    axes.add_artist(patch)  # add_patch would walk the path in Python to find its limits


def draw_spans(
    axes: Axes,
    spans: Array,
    colour: str,
    alpha: float = 1,
    across: tuple[float, float] = (0, 1),
    zorder: float = 1,
) -> None:
    """A block of colour from each top to its base."""
    if len(spans):
        corners = np.column_stack([np.tile([*across, *across[::-1]], len(spans)), np.repeat(spans, 2)])
        _add_polygons(axes, corners, 4 * np.arange(len(spans)), colour, alpha, zorder)


def draw_flag(axes: Axes, line: Line) -> None:
    """Stripes too fine to see make a paler block, and a lone thin one is thickened until it shows."""
    samples, flagged, dot = line.samples, line.values >= 0.5, 2 * line.samples.bin_height
    blocks = samples.spans(flagged, dot)
    draw_spans(axes, samples.spans(np.isnan(line.values)), colours.FAINT)
    draw_spans(axes, blocks, line.colour, 0.25, zorder=2)
    draw_spans(axes, blocks[np.diff(blocks)[:, 0] < 1.01 * dot], line.colour, zorder=2)
    draw_spans(axes, samples.spans(flagged), line.colour, zorder=2)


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
        samples.image(line.values, _IMAGE_ROWS)[:, nearest],
        extent=(0, 1, samples.base, samples.top),
        aspect="auto",
        interpolation="nearest",
        cmap=ARRAY_COLOURS,
        vmin=low,
        vmax=high,
        zorder=0.8,
    )
