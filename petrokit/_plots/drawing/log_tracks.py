"""Draws what is in a track. Every track runs from 0 to 1 across, and in depth down."""

from collections.abc import Iterable

import numpy as np

from petrokit._plots.content import colours
from petrokit._plots.content.curve_styles import Column, Line, amplitude_range
from petrokit._plots.content.decimation import BINS, Rows, distinct_dots
from petrokit._plots.content.outlines import areas_of, blocks, placed, wrapped_places
from petrokit._plots.content.patterns import Look
from petrokit._plots.content.scales import grid_lines
from petrokit._plots.drawing.page import Pen, Surface
from petrokit._units.quantity import Array

_IMAGE_ROWS = 800  # to a page: fewer than the dots that show them, so that none is dropped


def pen_of(line: Line) -> Pen:
    """For the curve, and for its sample in the header."""
    if line.style == "points":
        return Pen(line.colour, dot=2.4, rim=0.3)
    return Pen(line.colour, dashes=(4, 1.5) if line.style == "dashed" else ())


def draw_curves(track: Surface, column: Column) -> None:
    """A track's grid, its shading, and each line in its style."""
    _draw_grid(track, column.lines[0])
    for area in areas_of(column):
        track.paint(area)
    for order, line in enumerate(column.lines):
        if line.curve.values.ndim > 1:
            _draw_array(track, line)
            continue
        across, pen = placed(line, line.values), pen_of(line)
        if line.style == "points":
            _draw_dots(track, line, across, np.flatnonzero(~np.isnan(across)), pen)
            continue
        layer = 3 - order / 100  # the first curve of a track matters most, so it lies on top
        alone = _draw_line(track, line, across, pen, layer, line.curve.name)
        _draw_dots(track, line, across, alone, Pen(line.colour, dot=1))
        for beyond in wrapped_places(line):
            _draw_line(track, line, beyond, pen._replace(dashes=(1, 1)), layer, f"{line.curve.name} wrapped")


def _draw_line(track: Surface, line: Line, across: Array, pen: Pen, layer: float, label: str) -> Rows:
    """Gives the samples that have a null on either side, and so make no line."""
    kept, run = line.samples.thinned(across)
    breaks = np.flatnonzero(np.diff(run)) + 1
    x, y = (np.insert(values[kept], breaks, np.nan) for values in (across, line.samples.depth))
    track.line(x, y, pen, layer, label)
    alone: Rows = kept[(np.diff(run, prepend=-1) != 0) & (np.diff(run, append=-1) != 0)]
    return alone


def draw_patterned(track: Surface, column: Column) -> None:
    """Volumes or lithology. A fine line parts the volumes, since pale ones look alike in grey."""
    for area in areas_of(column):
        track.paint(area)
    # Where samples are too close to tell apart, the lines would run together and hide the colours.
    for line in (f.line for f in column.fills[:-1] if len(f.line.samples.rows) < 2 * f.line.samples.bins):
        _draw_line(track, line, line.values, Pen(width=0.25), 2, line.curve.name)


def _draw_dots(track: Surface, line: Line, across: Array, rows: Rows, pen: Pen) -> None:
    if rows.size:
        samples = line.samples
        down = (samples.depth[rows] - samples.top) / (samples.base - samples.top)
        # A track is about an eighth as wide as a page is tall.
        rows = rows[distinct_dots(across[rows] / 8, down * samples.bins / BINS)]
        track.line(across[rows], samples.depth[rows], pen, 4, line.curve.name)


def _draw_grid(track: Surface, line: Line) -> None:
    major, minor = grid_lines(line.scale)
    for places, colour in ((minor, colours.FAINT), (major, colours.RULE)):
        segments = [[(x, line.samples.base), (x, line.samples.top)] for x in places if 0 < x < 1]
        track.rules(segments, Pen(colour, 0.4), 0.6)


def draw_levels(
    track: Surface, depths: Iterable[float], pen: Pen, layer: float, across: tuple[float, float] = (0, 1)
) -> None:
    """A horizontal line at each depth."""
    track.rules([[(across[0], depth), (across[1], depth)] for depth in depths], pen, layer)


def draw_spans(
    track: Surface,
    spans: Array,
    colour: str,
    alpha: float = 1,
    across: tuple[float, float] = (0, 1),
    layer: float = 1,
) -> None:
    """A block of colour from each top to its base."""
    if len(spans):
        track.paint(blocks(spans, Look(colour, alpha=alpha), across), layer)


def draw_flag(track: Surface, line: Line) -> None:
    """Stripes too fine to see make a paler block, and a lone thin one is thickened until it shows."""
    samples, flagged, dot = line.samples, line.values >= 0.5, 2 * line.samples.bin_height
    joined = samples.spans(flagged, dot)
    draw_spans(track, samples.spans(np.isnan(line.values)), colours.FAINT)
    draw_spans(track, joined, line.colour, 0.25, layer=2)
    draw_spans(track, joined[np.diff(joined)[:, 0] < 1.01 * dot], line.colour, layer=2)
    draw_spans(track, samples.spans(flagged), line.colour, layer=2)


def _draw_array(track: Surface, line: Line) -> None:
    """An array log, such as a T2 distribution, as an image."""
    curve, samples = line.curve, line.samples
    count = curve.values.shape[1]
    axis = np.arange(count) + curve.first_index if curve.axis is None else curve.axis.magnitude
    centres = line.scale.place(np.asarray(axis, dtype=float))
    # An image's columns are evenly spaced and an array's may not be, so each takes the nearest.
    dots = np.linspace(0, 1, 160)
    nearest = np.abs(dots[:, None] - centres).argmin(axis=1)
    picture = samples.image(line.values, _IMAGE_ROWS * max(samples.bins, BINS) // BINS)[:, nearest]
    track.image(picture, (0, 1, samples.base, samples.top), amplitude_range(line))
