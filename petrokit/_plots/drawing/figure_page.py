"""A page of logs in a matplotlib figure, for PDF, PNG and SVG files and for notebooks."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from petrokit._plots.content.outlines import Area
from petrokit._plots.content.patterns import PATTERNS, TILE
from petrokit._plots.drawing.page import ARRAY_COLOURS, PATTERN_INK, Lettering, Pen, Surface, pattern_width
from petrokit._units.quantity import Array

_MOST_AS_VECTORS = 2000  # polygons on one page; more would make a PDF slow to open
_TALLEST_IMAGE = 20  # inches; a continuous print is too large to hold as an image


class AxesSurface:
    def __init__(self, axes: Axes) -> None:
        self.axes = axes
        axes.set_axis_off()

    def line(self, x: Array, y: Array, pen: Pen, layer: float = 2, label: str = "") -> None:
        look: dict[str, Any] = {"ls": (0, pen.dashes) if pen.dashes else "-", "lw": pen.width}
        if pen.dot:
            look = {"ls": "none", "marker": "o", "ms": pen.dot}
            look |= {"mew": pen.rim, "mec": "white"} if pen.rim else {}
        self.axes.plot(x, y, scalex=False, scaley=False, color=pen.colour, zorder=layer, label=label, **look)

    def rules(self, segments: Sequence[Any], pen: Pen, layer: float = 2) -> None:
        ends: Any = {"capstyle": "projecting"} if pen.square_ends else {}
        lines = LineCollection(segments, colors=pen.colour, linewidths=pen.width, zorder=layer, **ends)
        self.axes.add_collection(lines, autolim=False)

    def paint(self, area: Area, layer: float = 1) -> None:
        """Many polygons as one patch, which is far quicker to draw."""
        codes = np.full(len(area.corners), Path.LINETO)
        codes[area.starts] = Path.MOVETO
        outline = Path(area.corners, codes)
        patch = PathPatch(outline, fc=area.look.colour, alpha=area.look.alpha, lw=0, zorder=layer, snap=False)
        is_tall = self.axes.figure.bbox.height > _TALLEST_IMAGE * self.axes.figure.dpi
        patch.set_rasterized(len(area.starts) > _MOST_AS_VECTORS and not is_tall)
        self.axes.add_artist(patch)  # add_patch would walk the path in Python to find its limits
        if area.look.pattern:
            self._draw_pattern(outline, area.look.pattern, layer)

    def _draw_pattern(self, outline: Path, pattern: str, layer: float) -> None:
        """Tiles of strokes, clipped to the outline. matplotlib's own hatches have no bricks or dashes."""
        axes, inches = self.axes, self.axes.figure.dpi_scale_trans
        corners = (axes.transData - inches).transform(outline.vertices)
        frame = axes.bbox.transformed(inches.inverted())
        low, high = np.maximum(corners.min(axis=0), frame.min), np.minimum(corners.max(axis=0), frame.max)
        across, up = map(np.arange, np.floor(low / TILE) - 1, np.ceil(high / TILE))
        tiles = np.stack(np.meshgrid(across, up), axis=-1).reshape(-1, 1, 2)
        ends = ((tiles + np.reshape(PATTERNS[pattern], (1, -1, 2))) * TILE).reshape(-1, 2)
        if len(ends):
            path = Path(ends, np.tile([Path.MOVETO, Path.LINETO], len(ends) // 2))
            strokes = PathPatch(path, fill=False, ec=PATTERN_INK, lw=pattern_width(pattern), zorder=layer)
            strokes.set(capstyle="round", snap=False, transform=inches)
            axes.add_artist(strokes)
            strokes.set_clip_path(outline, axes.transData)

    def image(self, values: Array, box: tuple[float, float, float, float], ends: tuple[float, float]) -> None:
        shades = LinearSegmentedColormap.from_list("arrays", ARRAY_COLOURS)
        low, high = ends
        self.axes.imshow(
            values,
            shades,
            aspect="auto",
            interpolation="nearest",
            vmin=low,
            vmax=high,
            extent=box,
            zorder=0.8,
        )


class FigurePage(AxesSurface):
    """Sizes a figure, and covers it with one set of axes in inches, for all the text and outlines."""

    def __init__(self, figure: Figure, width: float, height: float) -> None:
        self.figure, self.width, self.height = figure, width, height
        self._first_at: dict[tuple[float, float], Axes] = {}  # tracks on the same depths zoom together
        figure.set_layout_engine("none")
        figure.set_size_inches(width, height)
        super().__init__(figure.add_axes((0, 0, 1, 1), xlim=(0, width), ylim=(0, height), label="page"))

    def write(self, x: float, y: float, text: str, lettering: Lettering) -> None:
        if text:
            size, across, up, bold, colour, upright, spacing = lettering
            look: Any = {
                "weight": "bold" if bold else "normal",
                "rotation": 90 * upright,
                "linespacing": spacing,
            }
            self.axes.text(x, y, text, size=size, ha=across, va=up, color=colour, **look)

    def track(
        self, box: tuple[float, float, float, float], depths: tuple[float, float], label: str
    ) -> Surface:
        left, bottom, width, height = box
        place = (left / self.width, bottom / self.height, width / self.width, height / self.height)
        first = self._first_at.get(depths)
        axes = self.figure.add_axes(place, sharey=first, label=label, zorder=-1, autoscale_on=False)
        if first is None:
            axes.set_ylim(depths[1], depths[0])
            self._first_at[depths] = axes
        return AxesSurface(axes)
