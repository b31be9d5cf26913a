"""Draws a well's path in plan and in vertical section, and several wells' in plan."""

from typing import Any

import numpy as np
import numpy.typing as npt
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from petrokit._objects.display import number
from petrokit._objects.survey import Survey
from petrokit._plots.content import colours
from petrokit._plots.content.well_paths import Plan
from petrokit._plots.drawing.text_fitting import fitted, wrapped
from petrokit._units.quantity import Array, Q

_ENDS = "os^Dv"  # with seven colours, 35 wells differ


def draw_path(figure: Figure, survey: Survey) -> None:
    unit, md = survey.md.unit, survey.md.magnitude
    depths = np.union1d(md, np.linspace(md[0], md[-1], 400))
    path = survey.at(Q(depths, unit))
    vertical = "TVD" if survey.datum is None else "TVDSS"
    north, east, down = (path[name].values for name in ("NORTH", "EAST", vertical))
    # The section faces the farthest point: the last may have come back under the rig.
    farthest = np.argmax(np.hypot(north, east))
    bearing = np.arctan2(east[farthest], north[farthest])
    along = north * np.cos(bearing) + east * np.sin(bearing)
    stations = np.isin(depths, md)

    figure.set_size_inches(9.5, 5)
    plan, section, tilt = figure.subplots(1, 3, width_ratios=[3, 3, 1.3])
    _draw_view(plan, east, north, stations, down[-1] - down[0])
    plan.set(title="Plan", xlabel=f"East [{unit}]", ylabel=f"North [{unit}]")
    _draw_view(section, along, down, stations, 0)
    section.set(
        title=f"Section towards {round(np.degrees(bearing)) % 360}°",
        xlabel=f"Offset [{unit}]",
        ylabel=f"{vertical} [{unit}]",
    )
    section.invert_yaxis()
    tilt.plot(path["INCLINATION"].values, depths, color=colours.BLUE)
    tilt.set(title="Inclination", xlabel="deg", ylabel=f"MD [{unit}]")
    tilt.set_xlim(0, max(1.05 * tilt.dataLim.x1, 1))
    tilt.invert_yaxis()
    tilt.grid(True)
    ends = (f"{name} station, MD {number(md[at], 6)} {unit}" for name, at in (("first", 0), ("last", -1)))
    figure.legend(plan.lines[1:], ["station", *ends], loc="outside lower center", ncols=3, frameon=False)


def draw_plan(figure: Figure, plan: Plan, title: str) -> None:
    """Several paths from above. Each has its own colour, and its own mark at its end for a grey print."""
    figure.set_size_inches(8.5, 7)
    axes = figure.add_subplot()
    for at, (name, east, north) in enumerate(plan.paths):
        look: Any = {"color": colours.of_class(at), "marker": _ENDS[at % len(_ENDS)], "markevery": [-1]}
        axes.plot(east, north, label=fitted(name, 1.6, 8), ms=7, **look)
    heads = np.array([(east[0], north[0]) for _, east, north in plan.paths])
    axes.plot(*heads.T, "+", color=colours.BLACK, ms=9, label="first station")
    axes.update_datalim([heads[0] - 1, heads[0] + 1])  # a vertical hole is a dot
    axes.set(xlabel=f"East [{plan.unit}]", ylabel=f"North [{plan.unit}]")
    axes.set_title(fitted(title, 5, 10, True), loc="left", weight="bold")
    axes.set_aspect("equal", adjustable="datalim")
    axes.locator_params(axis="x", nbins=6)
    axes.ticklabel_format(style="plain")
    axes.grid(True)
    # A name that starts with an underscore would be left out of a legend made from the labels.
    names = [str(line.get_label()) for line in axes.lines]
    figure.legend(axes.lines, names, loc="outside right upper", frameon=False, ncols=len(names) // 36 + 1)
    figure.supxlabel("\n".join(wrapped(plan.note, 8, 8, 3)), size=8, color="#555555")


def _draw_view(axes: Axes, x: Array, y: Array, stations: npt.NDArray[np.bool_], height: float) -> None:
    """The path to true scale, with its stations and its two ends marked."""
    axes.plot(x, y, color=colours.BLUE)
    axes.plot(x[stations], y[stations], ".", color=colours.BLUE, ms=3)
    axes.plot(x[0], y[0], "^", color=colours.BLACK)
    axes.plot(x[-1], y[-1], "o", color=colours.VERMILION)
    least = max(abs(height) / 200, 1)  # a vertical hole is a dot, not its rounding errors magnified
    axes.update_datalim([(x[0] - least, y[0] - least), (x[0] + least, y[0] + least)])
    axes.set_aspect("equal", adjustable="datalim")
    axes.locator_params(axis="x", nbins=5)
    axes.grid(True)
