"""The picture of Timur-Coates and SDR beside core."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import attrs
import numpy as np

import petrokit as pk
from petrokit_permeability.arguments import depth_axis
from petrokit_permeability.core.power_laws import NAMES, LawName, equation

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_BEFORE, _AFTER = "C1", "C0"
_MOST_DECADES = 7


@attrs.frozen(eq=False)
class ModelFit:
    coefficients: tuple[float, float, float]
    fitted: str  # which of them, in words
    cv_rmse: float
    before: pk.Array  # log10 k at the plugs
    after: pk.Array


@attrs.frozen(eq=False)
class ModelCurves:
    model: LawName
    before: pk.Curve
    after: pk.Curve | None = None
    fit: ModelFit | None = None


def draw_comparison(
    figure: "Figure", models: Sequence[ModelCurves], core: pk.Curve | None, chosen: LawName
) -> None:
    """A column for each model: its crossplot against core, if there is any, above its log."""
    limits = _limits(models, core)
    heights = [1] if core is None else [1, 1.35]
    figure.set_size_inches(1 + 4 * len(models), 6 if core is None else 10)
    grid = figure.subplots(len(heights), len(models), squeeze=False, sharey="row", height_ratios=heights)
    for column, curves in zip(grid.T, models, strict=True):
        title = NAMES[curves.model] + (" (used)" if curves.model == chosen else "")
        if core is None or curves.fit is None:
            column[0].set_title(f"{title}, not calibrated")
        else:
            column[0].set_title(f"{title}\n{equation(curves.model, *curves.fit.coefficients)}")
            _draw_crossplot(column[0], curves.fit, core, limits)
        _draw_log(column[-1], curves, core, limits)
    for axes in grid[:, 1:].flat:
        axes.set_ylabel("")


def _limits(models: Sequence[ModelCurves], core: pk.Curve | None) -> tuple[float, float]:
    """Whole decades that hold the core, or else the logs. In shale those fall without limit."""
    if core is None:
        values = np.concatenate([curves.before.values for curves in models])
        values = values[values > 0] if np.any(values > 0) else np.ones(1)
        high = np.ceil(np.log10(values.max()))
        low = np.clip(np.floor(np.log10(np.percentile(values, 5))), high - _MOST_DECADES, high - 2)
    else:
        fits = [curves.fit for curves in models if curves.fit is not None]
        # The textbook's can be wrong by many decades at a few plugs; those must not shrink the rest.
        spans = [np.percentile(values, [5, 95]) for fit in fits for values in (fit.before, fit.after)]
        logs = np.concatenate([np.log10(core.values), *spans])
        low, high = np.floor(logs.min() - 0.1), np.ceil(logs.max() + 0.1)
    return 10.0**low, 10.0**high


def _draw_crossplot(axes: "Axes", fit: ModelFit, core: pk.Curve, limits: tuple[float, float]) -> None:
    measured = np.log10(core.values)
    before = f"Before: {pk.rms(fit.before - measured):.2f} decades"
    after = f"After: {pk.rms(fit.after - measured):.2f}; {fit.cv_rmse:.2f} left out"
    size = 4 if len(core) < 200 else 2
    axes.plot(limits, limits, color="0.3", lw=1)
    axes.plot(core.values, 10**fit.before, "x", color=_BEFORE, ms=size, label=before)
    axes.plot(core.values, 10**fit.after, "o", color=_AFTER, ms=size, label=after)
    axes.set(xscale="log", yscale="log", xlim=limits, ylim=limits)
    axes.set(xlabel=f"Core permeability [mD], {len(core):,} plugs", ylabel="Log permeability [mD]")
    axes.legend(loc="upper left")


def _draw_log(axes: "Axes", curves: ModelCurves, core: pk.Curve | None, limits: tuple[float, float]) -> None:
    depth = shown = depth_axis(axes, curves.before)
    for curve, colour, label in ((curves.before, _BEFORE, "Before"), (curves.after, _AFTER, "After")):
        if curve is not None:  # what is off scale runs along the edge
            axes.plot(np.clip(curve.values, *limits), depth, color=colour, lw=0.8, label=label)
    if core is not None and core.depth is not None and (own := curves.before.depth) is not None:
        shown = (core.depth if core.depth.unit == own.unit else core.depth.to(own.unit)).values
        axes.plot(core.values, shown, "o", color="black", ms=2.5 if len(core) < 200 else 1.2, label="Core")
        axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=3, frameon=False)
    elif np.isfinite(curves.before.values).any():
        shown = depth[np.isfinite(curves.before.values)]
    margin = 0.03 * np.ptp(shown) or 1
    axes.set(xscale="log", xlim=(limits[0] / 1.3, limits[1] * 1.3), xlabel="Permeability [mD]")
    axes.set_ylim(shown.max() + margin, shown.min() - margin)
