"""Paints areas with their colours and patterns."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from petrokit._plots.content.outlines import Area, blocks
from petrokit._plots.content.patterns import PATTERNS, TILE, Look
from petrokit._units.quantity import Array

_MOST_AS_VECTORS = 2000  # polygons on one page; more would make a PDF slow to open
_TALLEST_PAGE = 20  # inches; a continuous print is too large to hold as an image


def paint(axes: Axes, area: Area, zorder: float = 1) -> None:
    """Many polygons as one patch, which is far quicker to draw."""
    codes = np.full(len(area.corners), Path.LINETO)
    codes[area.starts] = Path.MOVETO
    outline = Path(area.corners, codes)
    patch = PathPatch(outline, fc=area.look.colour, alpha=area.look.alpha, lw=0, zorder=zorder, snap=False)
    is_tall = axes.bbox.height > _TALLEST_PAGE * axes.figure.dpi
    patch.set_rasterized(len(area.starts) > _MOST_AS_VECTORS and not is_tall)
    axes.add_artist(patch)  # add_patch would walk the path in Python to find its limits
    if area.look.pattern:
        _draw_pattern(axes, outline, area.look.pattern, zorder)


def paint_spans(
    axes: Axes,
    spans: Array,
    colour: str,
    alpha: float = 1,
    across: tuple[float, float] = (0, 1),
    zorder: float = 1,
) -> None:
    """A block of colour from each top to its base."""
    if len(spans):
        paint(axes, blocks(spans, Look(colour, alpha=alpha), across), zorder)


def _draw_pattern(axes: Axes, outline: Path, pattern: str, zorder: float) -> None:
    """Tiles of strokes, clipped to the outline. matplotlib's own hatches have no bricks or dashes."""
    inches = axes.figure.dpi_scale_trans
    corners = (axes.transData - inches).transform(outline.vertices)
    frame = axes.bbox.transformed(inches.inverted())
    low, high = np.maximum(corners.min(axis=0), frame.min), np.minimum(corners.max(axis=0), frame.max)
    across, up = (
        np.arange(np.floor(a / TILE) - 1, np.ceil(b / TILE)) for a, b in zip(low, high, strict=True)
    )
    tiles = np.stack(np.meshgrid(across, up), axis=-1).reshape(-1, 1, 2)
    ends = ((tiles + np.reshape(PATTERNS[pattern], (1, -1, 2))) * TILE).reshape(-1, 2)
    if not len(ends):
        return
    path = Path(ends, np.tile([Path.MOVETO, Path.LINETO], len(ends) // 2))
    width = 0.8 if pattern == "dots" else 0.4
    strokes = PathPatch(path, fill=False, ec="#333333", lw=width, capstyle="round", zorder=zorder, snap=False)
    strokes.set_transform(inches)
    axes.add_artist(strokes)
    strokes.set_clip_path(outline, axes.transData)
