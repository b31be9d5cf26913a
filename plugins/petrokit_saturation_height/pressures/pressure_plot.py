"""The picture of formation tests: pressure and excess pressure against vertical depth."""

from itertools import cycle
from typing import TYPE_CHECKING, Any

import numpy as np

import petrokit as pk
from petrokit_saturation_height.arguments import literal

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from petrokit_saturation_height.pressures.fluid_contacts import FluidContacts

_COLOURS = {"gas": "#d62728", "oil": "#2a8c2a", "water": "#1f77b4"}
_MARKERS = "os^Dv<>Ph*"
_MOST_IN_LEGEND = 10


def draw_pressures(found: "FluidContacts", figure: "Figure") -> None:
    figure.set_size_inches(10, 6.5)
    whole, excess = figure.subplots(1, 2, sharey=True)
    depth, pressure = found.tests[found.reference], found.tests["PRESSURE"]
    for axes, gradient in ((whole, 0.0), (excess, found._excess_gradient)):
        _draw_tests(axes, found, gradient)
        _draw_lines(axes, found, gradient)
        _draw_boundaries(axes, found, is_labelled=axes is excess)
        axes.ticklabel_format(useOffset=False)
        axes.grid(color="0.92")
    whole.set(xlabel=f"Pressure [{pressure.unit}]", ylabel=f"{found.reference} [{depth.unit}]")
    whole.yaxis.set_inverted(True)
    whole.legend(fontsize="small", loc="best")
    taken = f"{found._excess_gradient:.4g} {found.lines['GRADIENT'].unit}"
    excess.set_xlabel(f"Excess pressure, over {taken} [{pressure.unit}]")
    figure.suptitle(found.summary, fontsize="medium", wrap=True)


def _draw_tests(axes: "Axes", found: "FluidContacts", gradient: float) -> None:
    """A colour for each fluid and a marker for each well. Tests that were left out are hollow."""
    tests = found.tests
    depth, used = tests[found.reference].values, tests["STATUS"].values == "used"
    x = tests["PRESSURE"].values - gradient * depth
    if gradient and used.any():
        # One wild test would flatten the steps that this panel is for, so it is drawn at the edge.
        margin = max(0.5 * np.ptp(x[used]), 20 * pk.rms(tests["RESIDUAL"].values[used]), 1e-3)
        shown = np.clip(x, x[used].min() - margin, x[used].max() + margin)
        for marker, beyond in (("4", x > shown), ("3", x < shown)):
            axes.plot(shown[beyond], depth[beyond], marker, color="0.4", markersize=10)
        x = np.where(x == shown, x, np.nan)
    fluids = found.lines["FLUID"].values[tests["LINE"].values.astype(int) - 1]
    colours = np.array([_COLOURS[fluid] for fluid in fluids])
    wells = tests["WELL"].values if "WELL" in tests.columns else np.full(len(depth), "")
    names = list(dict.fromkeys(wells))
    for name, marker in zip(sorted(names), cycle(_MARKERS), strict=False):
        own = wells == name
        style: dict[str, Any] = {"marker": marker, "s": 28, "zorder": 3}
        axes.scatter(x[own & used], depth[own & used], c=colours[own & used], **style)
        axes.scatter(x[own & ~used], depth[own & ~used], facecolors="none", edgecolors="0.4", **style)
        if 1 < len(names) <= _MOST_IN_LEGEND:
            axes.plot([], [], marker, color="0.2", label=literal(name))
    if not used.all():
        axes.plot([], [], "o", color="0.4", markerfacecolor="none", label="left out")


def _draw_lines(axes: "Axes", found: "FluidContacts", gradient: float) -> None:
    lines, labels = found.lines, set()
    levels = found.contacts["LEVEL"].values
    top, base = lines["TOP"].values, lines["BASE"].values
    for row, fluid in enumerate(lines["FLUID"].values):
        slope = lines["GRADIENT"].values[row]
        label = (
            f"{fluid}: {slope:.4g} {lines['GRADIENT'].unit}, {lines['FLUID_DENSITY'].values[row]:.2f} g/cm3"
        )
        # A line runs on to the contacts that bound it.
        above = found.contacts["LINE_ABOVE"].values.astype(int) - 1
        first_below = np.array([np.argmax(base > level) for level in levels])
        own = (above == row) | (first_below == row)
        depths = np.r_[top[row], base[row], levels[own & np.isfinite(levels)]]
        ends = np.array([depths.min(), depths.max()])
        x = lines["PRESSURE_AT_TOP"].values[row] + slope * (ends - top[row]) - gradient * ends
        axes.plot(x, ends, color=_COLOURS[fluid], linewidth=1, label=None if label in labels else label)
        labels.add(label)


def _draw_boundaries(axes: "Axes", found: "FluidContacts", is_labelled: bool) -> None:
    contacts, barriers, notes = found.contacts, found.barriers, []
    for row, name in enumerate(contacts["CONTACT"].values):
        level, top, base = (contacts[column].values[row] for column in ("LEVEL", "SHALLOWEST", "DEEPEST"))
        colour = _COLOURS["water" if "water" in name else "gas"]
        axes.axhspan(top, base, color=colour, alpha=0.12, linewidth=0)
        if np.isfinite(level):
            axes.axhline(level, color=colour, linewidth=0.8, linestyle="--")
        notes.append((level, f"{name} {level:.1f}") if np.isfinite(level) else (top, f"possible {name}"))
    for top, base, step in zip(*(barriers[name].values for name in ("TOP", "BASE", "STEP")), strict=True):
        axes.axhline((top + base) / 2, color="0.35", linewidth=0.8, linestyle=":")
        notes.append(((top + base) / 2, f"barrier, {step:+.2f} {barriers['STEP'].unit}"))
    for depth, text in notes if is_labelled else ():
        axes.text(1.02, depth, text, transform=axes.get_yaxis_transform(), fontsize="small", va="center")
