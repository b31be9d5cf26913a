"""Draws crossplots and histograms."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm, Normalize
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from petrokit._base.names import counted
from petrokit._objects.display import number
from petrokit._plots.content import colours
from petrokit._plots.content.chart_series import Mask, Series
from petrokit._plots.content.decimation import distinct_dots
from petrokit._plots.drawing.text_fitting import fitted, wrapped
from petrokit._units.quantity import Array

_MARKERS = "os^Dv"  # with seven colours, 35 classes differ
_MOST_IN_LEGEND = 28
_NO_VALUE = "#bbbbbb"
# The ends of a colour bar that get a point, by whether values lie below it and above it.
_POINTED_ENDS = {(False, False): "neither", (True, False): "min", (False, True): "max", (True, True): "both"}


def _on_scale(series: Series, values: Array) -> Mask:
    place = series.scale.place(values)
    return (place >= -1e-9) & (place <= 1 + 1e-9)


def _sample_count(on_scale: Mask) -> str:
    off = int(np.count_nonzero(~on_scale))
    return counted(len(on_scale), "sample") + (f", {off:,} off scale" if off else "")


def draw_crossplot(figure: Figure, x: Series, y: Series, colour: Series | None, title: str) -> None:
    """Points in one colour, along a colour bar, or by class with a legend, as `colour` is."""
    figure.set_size_inches(8, 6)
    axes = figure.add_subplot()
    axes.set(xscale="log" if x.scale.log else "linear", yscale="log" if y.scale.log else "linear")
    axes.set(xlim=(x.scale.left, x.scale.right), ylim=(y.scale.left, y.scale.right))
    axes.set(xlabel=fitted(x.label, 4.5, 9), ylabel=fitted(y.label, 4.5, 9))
    axes.grid(True)
    axes.grid(True, "minor", color="#f0f0f0")
    seen = _on_scale(x, x.values) & _on_scale(y, y.values)
    axes.set_title(fitted(title, 2.9, 10, True), loc="left", weight="bold")
    axes.set_title(_sample_count(seen), loc="right", size=8)
    rows = np.flatnonzero(seen)
    # The more dots, the smaller.
    size = float(np.clip(600 / np.sqrt(len(rows) + 1), 4, 26))

    def scatter(part: Any, shades: Array | None = None, **look: Any) -> Any:
        part = part[distinct_dots(x.scale.place(x.values[part]), y.scale.place(y.values[part]))]
        look["c"] = None if shades is None else shades[part]
        dense = len(rows) > 5000  # as vectors, these would make a PDF slow to open
        return axes.scatter(
            x.values[part], y.values[part], size, lw=0, rasterized=dense, clip_on=False, **look
        )

    if colour is None:
        scatter(rows, color=colours.BLUE, alpha=0.7)
    elif colour.classes is None:
        known = ~np.isnan(colour.values[rows])
        scatter(rows[~known], color=_NO_VALUE)
        scale = colour.scale
        low, high = sorted((scale.left, scale.right))
        norm = (LogNorm if scale.log else Normalize)(low, high)
        values = colour.values[rows[known]]
        palette = "viridis" if scale.left < scale.right else "viridis_r"
        dots = scatter(rows[known], shades=np.clip(colour.values, low, high), norm=norm, cmap=palette)
        beyond = _POINTED_ENDS[bool((values < low).any()), bool((values > high).any())]
        label = fitted(colour.label, 3.5, 9) + ("" if known.all() else " (grey where null)")
        figure.colorbar(dots, ax=axes, label=label, extend=beyond, aspect=30, pad=0.02)
    else:
        classes = [("", _NO_VALUE), *colour.classes.items()]
        parts = [(name, shade, rows[colour.values[rows] == name]) for name, shade in classes[:200]]
        parts = [part for part in parts if part[2].size]
        handles = []
        for index, (name, shade, part) in enumerate(parts):
            look: dict[str, Any] = {"color": shade, "marker": _MARKERS[index % len(_MARKERS)]}
            # Small classes lie on top, where they can be seen.
            scatter(part, alpha=0.8, zorder=1.9 - 0.8 * len(part) / len(rows), **look)
            handles.append(Line2D([], [], ls="none", ms=5, label=fitted(name or "none", 1.7, 8), **look))
        more = f" (first {_MOST_IN_LEGEND})" if len(handles) > _MOST_IN_LEGEND else ""
        heading = fitted(colour.label, 1.2, 9) + more
        figure.legend(
            handles=handles[:_MOST_IN_LEGEND], title=heading, loc="outside right upper", frameon=False
        )


def draw_histogram(
    figure: Figure, series: Series, groups: Sequence[tuple[str, str, Array]], bins: int, title: str
) -> None:
    """One row for each group, which is a name, a colour and values, all on the scale of `series`."""
    figure.set_size_inches(8, max(0.9 + 0.62 * len(groups), 3.2))
    scale = series.scale
    edges = np.sort([scale.value_at(place) for place in np.linspace(0, 1, bins + 1)])
    axes: Axes = figure.add_subplot()
    axes.set(xscale="log" if scale.log else "linear", xlim=(scale.left, scale.right), ylim=(len(groups), 0))
    axes.set_xlabel(fitted(series.label, 4.5, 9))
    axes.set_title(fitted(title, 2.2, 10, True), loc="left", weight="bold")
    axes.set_title("each row scaled to its peak; │ median", loc="right", size=8)
    axes.grid(True, axis="x")
    notes = []
    for row, (_, colour, values) in enumerate(groups):
        counts = np.histogram(values, edges)[0]
        tops = row + 1 - 0.88 * counts / max(counts.max(), 1)
        axes.stairs(tops, edges, baseline=row + 1, fill=True, color=colour, alpha=0.8)
        axes.axhline(row + 1, color="black", lw=0.5)
        note = _sample_count(_on_scale(series, values)).replace(", ", "\n")
        if values.size:
            median = float(np.median(values))
            axes.plot([median, median], [row + 0.06, row + 1], color="black", lw=1, scalex=False)
            note = f"median {number(median, 4)}\n{note}"
        notes.append(note)
    middles = np.arange(len(groups)) + 0.5
    axes.set_yticks(middles, ["\n".join(wrapped(name, 1.4, 9, 3)) for name, _, _ in groups])
    axes.tick_params(axis="y", length=0)
    beside = axes.secondary_yaxis("right")
    beside.set_yticks(middles, notes, size=8)
    beside.tick_params(length=0)
