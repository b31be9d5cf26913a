"""What the pictures of this plugin's results share."""

from typing import TYPE_CHECKING, Any

import numpy.typing as npt

import petrokit as pk

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MAX_POINTS_DRAWN = 4000


def labelled(name: str, unit: str) -> str:
    return f"{name} [{unit}]" if unit else name


def thinned(count: int) -> slice:
    """An even selection of rows that is few enough to draw."""
    return slice(None, None, count // _MAX_POINTS_DRAWN + 1)


def scatter_style(count: int) -> dict[str, Any]:
    """The style of a scatter of this many points."""
    crowded = count > 1000
    return {"s": 4 if crowded else 12, "alpha": 0.4 if crowded else 0.8, "linewidths": 0, "rasterized": True}


def scatter_groups(axes: "Axes", x: pk.Array, y: pk.Array, groups: npt.NDArray[Any]) -> None:
    style, shown = scatter_style(len(x)), thinned(len(x))
    for name in dict.fromkeys(groups):
        rows = groups[shown] == name
        axes.scatter(x[shown][rows], y[shown][rows], label=name or None, **style)


def depth_axes(axes: "Axes", label: str, depth: pk.Curve, logarithmic: bool = False) -> None:
    axes.set(xlabel=label, ylabel=labelled("Depth", depth.unit), xscale="log" if logarithmic else "linear")
    axes.yaxis.set_inverted(True)
    axes.ticklabel_format(axis="y", useOffset=False)
    axes.margins(y=0.01)


def crossplot_axes(axes: "Axes", xlabel: str, ylabel: str, logarithmic: bool = False) -> None:
    """Two estimates of one thing: equal scales, and the line on which they agree."""
    scale = "log" if logarithmic else "linear"
    axes.set(xlabel=xlabel, ylabel=ylabel, xscale=scale, yscale=scale)
    ends = [*axes.get_xlim(), *axes.get_ylim()]
    span = min(ends), max(ends)
    axes.plot(span, span, color="0.3", linewidth=0.8, linestyle="--")
    axes.set(xlim=span, ylim=span)
    if axes.get_legend_handles_labels()[0]:
        axes.legend(fontsize="small", markerscale=1.5, loc="upper left")
