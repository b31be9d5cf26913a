"""The pictures of a substitution."""

from typing import TYPE_CHECKING, Any

import numpy as np

from petrokit_rockphysics.scenarios import IN_PLACE, PROPERTIES, curve_suffix

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from petrokit_rockphysics.substitution import Substitution

_COLOURS = {"fluid": "C5", "pressure": "C4", "both": "black"}  # apart from the first scenarios' colours
_MOST_ACROSS = 5


def draw_logs(result: "Substitution", figure: "Figure") -> None:
    """The logs in every scenario, and below them each scenario's change in Vp by its cause."""
    across = min(len(result._names), _MOST_ACROSS)
    rows = 1 + -(-len(result._names) // across)
    figure.set_size_inches(9, 4.4 * rows)
    bands: Any = figure.add_gridspec(rows, 1)
    logs: list[Axes] = list(bands[0].subgridspec(1, 3).subplots(sharey=True, squeeze=False)[0])
    changes: list[Axes] = []
    for row in range(1, rows):
        changes += list(bands[row].subgridspec(1, across).subplots(sharey=True, squeeze=False)[0])
    index = result.curves.depth
    depth = np.arange(len(result.curves)) if index is None else index.values
    for axes, (curve, (_, unit, label)) in zip(logs, PROPERTIES.items(), strict=False):
        for number, name in enumerate(result._names):
            axes.plot(
                result.curves[f"{curve}_{curve_suffix(name)}"].values,
                depth,
                f"C{number}",
                lw=0.7,
                label=name,
            )
        axes.plot(result.curves[f"{curve}_{IN_PLACE}"].values, depth, color="black", lw=0.7, label="in place")
        axes.set_xlabel(f"{label} [{unit}]")
        axes.locator_params(axis="x", nbins=5)
    for axes, name in zip(changes, result._names, strict=False):
        for effect, colour in _COLOURS.items():
            change = np.where(
                result._shown, result.curves[f"DVP_{curve_suffix(name)}_{effect}"].values, np.nan
            )
            if effect != "both" and not np.nansum(np.abs(change)):
                change = np.full(len(change), np.nan)  # the scenario does not have this effect
            axes.plot(change, depth, color=colour, lw=0.6 if effect == "both" else 1.6, label=effect)
        axes.set(xlabel="Change in Vp [%]", title=name)
        axes.axvline(0, color="0.8", lw=0.6, zorder=0)
        axes.sharex(changes[0])
    changes[0].autoscale(axis="x")
    figure.legend(handles=logs[0].lines, loc="outside upper center", ncols=6, frameon=False)
    figure.legend(handles=changes[0].lines[:3], loc="outside lower center", ncols=3, frameon=False)
    top, base = depth[result._shown].min(), depth[result._shown].max()
    margin = 0.03 * (base - top) or 1
    for axes in (logs[0], *changes[::across]):
        axes.set_ylabel("Sample" if index is None else f"Depth [{index.unit}]")
        axes.set_ylim(base + margin, top - margin)
    for axes in changes[len(result._names) :]:
        axes.remove()
    for zone, level in result._tops.items():
        for axes in figure.axes:
            axes.axhline(level, color="0.6", lw=0.6, zorder=0)
        corner = (1.02, max(level, top))
        logs[-1].annotate(zone, corner, xycoords=("axes fraction", "data"), va="top", size="small")


def draw_bars(result: "Substitution", figure: "Figure") -> None:
    """The changes in a rock of one sample."""
    figure.set_size_inches(9, 1.8 + 0.7 * len(result._names))
    grid = figure.subplots(1, len(PROPERTIES), sharey=True)
    for axes, (curve, (_, _, label)) in zip(grid, PROPERTIES.items(), strict=True):
        for place, (effect, colour) in enumerate(_COLOURS.items(), -1):
            changes = result.zones[f"D{curve}"].values[result.zones["EFFECT"].values == effect]
            axes.barh(np.arange(len(changes)) + 0.27 * place, changes, 0.25, color=colour, label=effect)
        axes.set_xlabel(f"{label} [% change]")
    grid[0].set_yticks(range(len(result._names)), result._names)
    grid[0].invert_yaxis()
    figure.legend(*grid[0].get_legend_handles_labels(), loc="outside upper center", ncols=3, frameon=False)
