"""What a calibration on core reports, and its picture."""

from typing import TYPE_CHECKING, Annotated

import attrs
import numpy as np

import petrokit as pk
from petrokit_permeability.arguments import depth_axis
from petrokit_permeability.core.power_laws import NAMES, PermeabilityLaw, equation

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


@attrs.frozen(eq=False, repr=False, kw_only=True, getstate_setstate=False)
class PermeabilityCalibration(PermeabilityLaw):
    """The best model, fitted on `n` plugs.

    `rmse_before` (with the model's defaults), `rmse`, `cv_rmse` and `log_a_error` are in decades. A held
    coefficient has no error. `ranking` has a row for each model tried, best first, and `plugs` a row for each
    plug used, at log depth.
    """

    log_a_error: float
    b_error: float
    c_error: float
    shift: Annotated[pk.Quantity, "m"]
    n: int
    r2: float
    rmse_before: float
    rmse: float
    cv_rmse: float
    permeability: Annotated[pk.Curve, "mD"]
    permeability_before: Annotated[pk.Curve, "mD"]
    ranking: pk.Table
    plugs: pk.Table
    _search: tuple[pk.Array, pk.Array] | None  # cut-offs, and the error at each

    def draw(self, figure: "Figure") -> None:
        """Permeability before and after, against core and along depth, and the search for the cut-off."""
        log = self.permeability
        along_depth = log.depth is not None and self.plugs.depth is not None and len(log) > 2 * self.n
        left = ["X", "X", "S"] if self._search else ["X"]  # the crossplot and the search; D is the log
        axes = figure.subplot_mosaic(";".join(f"{name}D" if along_depth else name for name in left))
        figure.set_size_inches(9 if along_depth else 6, 7 if self._search else 5.5)
        figure.suptitle(f"{NAMES[self.model]}: {equation(self.model, self.a, self.b, self.c)}")
        core, before, after = (self.plugs[name].values for name in ("CORE", "BEFORE", "AFTER"))
        # The defaults can be wrong by many decades at a few plugs; those must not shrink the rest.
        low = min(core.min(), after.min(), np.percentile(before, 5)) / 2
        limits = low, 2 * max(core.max(), after.max(), np.percentile(before, 95))
        cross = axes["X"]
        cross.plot(limits, limits, color="0.3", lw=1)
        cross.plot(core, before, "x", color="C1", ms=4, label=f"Before: {self.rmse_before:.2f} decades")
        label = f"After: {self.rmse:.2f}; {self.cv_rmse:.2f} cross-validated"
        cross.plot(core, after, "o", color="C0", ms=4, label=label)
        cross.set(xscale="log", yscale="log", xlim=limits, ylim=limits)
        cross.set(xlabel=f"Core permeability [mD], {self.n:,} plugs", ylabel="Log permeability [mD]")
        cross.legend()
        if self._search and self.cutoff is not None:
            axes["S"].plot(*self._search, color="C0")
            axes["S"].axvline(self.cutoff.m_as("ms"), color="C1", label=f"{self.cutoff:.3g}")
            axes["S"].set(xscale="log", xlabel="T2 cut-off [ms]", ylabel="Error [decades]")
            axes["S"].legend()
        if along_depth:
            self._draw_log(axes["D"], limits)

    def _draw_log(self, axes: "Axes", limits: tuple[float, float]) -> None:
        depth = depth_axis(axes, self.permeability)
        assert self.plugs.depth and self.permeability.depth
        unit = self.permeability.depth.unit
        cored = (self.plugs.depth if self.plugs.depth.unit == unit else self.plugs.depth.to(unit)).values
        # The log goes lower than the plugs in shale. What is still off scale runs along the edge.
        low = np.nanpercentile(self.permeability.values, 10)
        limits = float(np.clip(low, limits[0] / 1000, limits[0])), limits[1]
        for curve, colour, label in (
            (self.permeability_before, "C1", "Before"),
            (self.permeability, "C0", "After"),
        ):
            axes.plot(np.clip(curve.values, *limits), depth, color=colour, lw=0.8, label=label)
        axes.plot(self.plugs["CORE"].values, cored, "o", color="black", ms=2.5, label="Core")
        margin = 0.05 * np.ptp(cored) or 1
        axes.set(
            xscale="log",
            xlim=(limits[0] / 1.2, limits[1] * 1.2),
            ylim=(cored.max() + margin, cored.min() - margin),
        )
        axes.set_xlabel("Permeability [mD]")
        axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=3, frameon=False)
