"""Stereograms (equal-area, lower hemisphere, north up) and the chart of the 15 parameters."""

import textwrap
from collections.abc import Mapping
from typing import TYPE_CHECKING

import numpy as np

import petrokit as pk
from petrokit_vsp import weak_anisotropy
from petrokit_vsp.christoffel import direction, frame

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

PROJECTION = "Lower hemisphere, equal area; rings at 30° and 60° from vertical"

_GREEK = {"epsilon": "ε", "delta": "δ", "chi": "χ"}
_MOST_DOTS = 1500


def normals() -> pk.Array:
    """The directions at which a stereogram wants its values."""
    return direction(np.linspace(0, 90, 31)[:, None], np.linspace(0, 360, 91))


def _projected(vectors: pk.Array) -> tuple[pk.Array, pk.Array]:
    down = np.where(vectors[..., 2:] < 0, -vectors, vectors)
    shrink = np.sqrt(1 + down[..., 2])
    return down[..., 1] / shrink, down[..., 0] / shrink


def velocity_spread(covariance: pk.Array, directions: pk.Array) -> pk.Array:
    """The standard deviation of phase velocity in percent, from the parameters' covariance."""
    terms = weak_anisotropy.terms(directions)
    spread: pk.Array = 100 * np.sqrt(np.abs(np.sum(terms @ covariance * terms, axis=-1)))
    return spread


def page(figure: "Figure", caption: str, stereograms: int) -> tuple[list["Axes"], "Axes"]:
    """Axes for a row of stereograms, and for the chart below them."""
    figure.set_size_inches(9, 7.2)
    figure.suptitle(textwrap.fill(caption, 115), fontsize=10, fontweight="normal")
    grid = figure.add_gridspec(2, 1, height_ratios=[1.5, 1])
    upper, lower = figure.add_subfigure(grid[0]), figure.add_subfigure(grid[1])
    upper.supxlabel(PROJECTION, fontsize=8)
    return [upper.add_subplot(1, stereograms, i + 1) for i in range(stereograms)], lower.add_subplot()


def stereogram(
    axes: "Axes",
    values: pk.Array,
    title: str,
    unit: str,
    *,
    colours: str = "viridis",
    span: pk.Array | None = None,
) -> None:
    """Colour the hemisphere by `values` at `normals()`. `span` holds all values that share the scale."""
    from matplotlib.ticker import MaxNLocator

    shown = values if span is None else span
    low, high = float(np.nanmin(shown)), float(np.nanmax(shown))
    if colours.startswith("RdBu"):
        low, high = -max(-low, high), max(-low, high)
    pad = max(0, 0.002 * abs(high) + 0.002 - (high - low)) / 2  # rounding must not look like a pattern
    levels = MaxNLocator(16).tick_values(low - pad, high + pad)
    filled = axes.contourf(*_projected(normals()), values, levels=levels, cmap=colours)
    bar = axes.figure.colorbar(filled, ax=axes, location="bottom", shrink=0.85, pad=0.02, label=unit)
    bar.set_ticks(MaxNLocator(4))
    bar.ax.ticklabel_format(axis="x", useOffset=False)
    for tilt in (30, 60, 90):
        east, north = _projected(direction(tilt, np.linspace(0, 360, 91)))
        axes.plot(east, north, color="0.2", linewidth=0.8 if tilt == 90 else 0.3)
    for name, azimuth in zip("NESW", np.radians([0, 90, 180, 270]), strict=True):
        axes.text(1.09 * np.sin(azimuth), 1.09 * np.cos(azimuth), name, ha="center", va="center", fontsize=8)
    axes.set(xlim=(-1.17, 1.17), ylim=(-1.17, 1.17), aspect="equal", title=title)
    axes.set_axis_off()


def mark_axis(axes: "Axes", axis: pk.Array, cone: float = 0.0) -> None:
    if np.isnan(axis).any():
        return
    if cone:
        rim = direction(cone, np.linspace(0, 360, 181)) @ frame(axis).T
        axes.plot(*_projected(rim), ".", color="white", markersize=1)
    axes.plot(*_projected(axis), "P", color="white", markeredgecolor="black", markersize=7, label="axis")
    _legend(axes)


def mark_waves(axes: "Axes", polarisations: pk.Array) -> None:
    some = polarisations[:: 1 + len(polarisations) // _MOST_DOTS]
    style = {"markersize": 2.2, "markeredgewidth": 0.3, "markeredgecolor": "black"}
    axes.plot(*_projected(some), "o", color="white", label="waves", **style)  # type: ignore[arg-type]
    _legend(axes)


def _legend(axes: "Axes") -> None:
    axes.legend(loc="upper right", frameon=False, fontsize=8, handletextpad=0, borderpad=0, borderaxespad=0)


def parameter_bars(
    axes: "Axes", values: pk.Array, errors: pk.Array, label: str, others: Mapping[str, pk.Array]
) -> None:
    places = np.arange(15)
    axes.axhline(0, color="0.6", linewidth=0.6)
    axes.errorbar(places, values, errors, fmt="o", color="C0", markersize=4, capsize=3, label=label)
    for name, marks in others.items():
        axes.plot(places + 0.22, marks, "D", color="C1", markersize=4, label=name)
    symbols = [
        _GREEK[letter] + index for letter, index in (name.split("_") for name in weak_anisotropy.NAMES)
    ]
    axes.set_xticks(places, symbols)
    axes.set_ylabel("Weak-anisotropy parameter")
    axes.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=2, frameon=False)
