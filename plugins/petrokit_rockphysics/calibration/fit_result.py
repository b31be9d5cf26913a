"""What a calibration on logs returns: its parameters, their errors, and how well it fits."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Annotated, Any

import attrs
import numpy as np

import petrokit as pk
from petrokit_rockphysics.calibration import least_squares
from petrokit_rockphysics.calibration.samples import Samples
from petrokit_rockphysics.calibration.sand_shale_model import (
    FACIES_PARAMETERS,
    OFFSETS,
    Calibration,
    facies_table,
)
from petrokit_rockphysics.log_arrays import ALL
from petrokit_rockphysics.pressure_sensitivity import COEFFICIENTS, MODULI, Sensitivity, stiffness_factor

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


Estimates = Mapping[str, least_squares.Estimate]
_ALL_UNITS = FACIES_PARAMETERS | COEFFICIENTS | dict.fromkeys(OFFSETS, "GPa")


@attrs.frozen(eq=False, repr=False, kw_only=True)
class CalibrationFit(Calibration):
    """A calibration, how well it fits `n` samples, and each parameter's standard error and status."""

    n: int
    vp_r2: float
    vs_r2: float
    bulk_modulus_r2: float
    shear_modulus_r2: float
    vp_rmse: Annotated[pk.Quantity, "m/s"]
    vs_rmse: Annotated[pk.Quantity, "m/s"]
    parameters: pk.Table
    vp: Annotated[pk.Curve, "m/s"]
    vs: Annotated[pk.Curve, "m/s"]
    _samples: Samples
    _fluid: pk.Fluid
    _searches: Mapping[str, least_squares.Parameter]
    _estimates: Estimates

    def draw(self, figure: "Figure") -> None:
        panels = ["Vp", "Vs", *(["pressure"] if self.sensitivity else [])]
        figure.set_size_inches(9, 5.5 + 1.1 * len(panels))
        figure.suptitle("Calibration of moduli" + (" and pressure" if self.sensitivity else ""))
        layout: Any = [["Vp log", "Vs log", panel] for panel in panels]
        axes = figure.subplot_mosaic(layout, width_ratios=[3, 3, 5])
        samples = self._samples
        depth = np.arange(samples.length) if samples.depth is None else samples.depth.values
        measured = samples.velocities(samples.moduli)
        fits = zip(("Vp", "Vs"), measured, (self.vp, self.vs), (self.vp_r2, self.vs_r2), strict=True)
        for name, logged, model, r2 in fits:
            track, cross = axes[f"{name} log"], axes[name]
            track.plot(
                samples.curve(name, logged, "m/s").values, depth, color="black", lw=0.7, label="measured"
            )
            track.plot(model.values, depth, color="C1", lw=0.7, label="modelled")
            track.set(xlabel=f"{name} [m/s]", ylim=(depth[samples.rows].max(), depth[samples.rows].min()))
            for index, facies in enumerate(samples.names):
                own = samples.facies == index
                points = logged[own], model.values[samples.rows][own]
                cross.plot(*points, ".", ms=3, alpha=0.5, color=f"C{index}", label=facies, rasterized=True)
            ends = min(*cross.get_xlim(), *cross.get_ylim()), max(*cross.get_xlim(), *cross.get_ylim())
            cross.plot(ends, ends, color="black", lw=0.8)
            cross.set(xlabel=f"Measured {name} [m/s]", ylabel=f"Modelled {name} [m/s]", xlim=ends, ylim=ends)
            cross.set_title(f"R² {r2:.2f}")
        axes["Vp log"].set_ylabel("Sample" if samples.depth is None else f"Depth [{samples.depth.unit}]")
        axes["Vp log"].legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=2, frameon=False).set_in_layout(
            False
        )
        axes["Vs log"].tick_params(labelleft=False)
        if samples.names != [ALL]:
            axes["Vp"].legend(title="Facies", markerscale=3, ncols=1 + len(samples.names) // 6)
        if self.sensitivity is not None and samples.pressure is not None:
            self._draw_pressure(axes["pressure"], self.sensitivity, samples.pressure)

    def _draw_pressure(self, axes: "Axes", sensitivity: Sensitivity, logged: pk.Array) -> None:
        pressure = np.linspace(0, max(50, 1.1 * logged.max()), 101)
        for modulus, style in zip(MODULI, ("-", "--"), strict=True):
            axes.plot(
                pressure,
                stiffness_factor(sensitivity, modulus, pressure),
                style,
                color="black",
                label=modulus,
            )
        axes.axvspan(logged.min(), logged.max(), color="C5", alpha=0.4, label="this well")
        held = self._estimates["e_bulk"].status[0] == least_squares.HELD
        origin = "given, not fitted" if held else "unfixed" if sensitivity.unfixed else "fitted"
        axes.set(xlabel="Effective pressure [MPa]", ylabel="Dry modulus / its limit", xlim=(0, pressure[-1]))
        axes.set_title(f"MacBeth curves: {origin}")
        axes.legend(loc="lower right")


def _parameter_rows(
    names: list[str], estimates: Estimates, searches: Mapping[str, least_squares.Parameter]
) -> Any:
    """The rows of `parameters`: one a facies for what is fitted in each, and otherwise one for all."""
    for name, estimate in estimates.items():
        own = name in FACIES_PARAMETERS and searches[name].role == least_squares.FITTED
        for index, facies in enumerate(names if own else [ALL]):
            found = estimate.values[index], estimate.errors[index]
            yield facies, name, *found, _ALL_UNITS[name], estimate.status[index]


def fit_result(
    samples: Samples,
    fluid: pk.Fluid,
    searches: Mapping[str, least_squares.Parameter],
    estimates: Estimates,
    by_zone: bool,
    sensitivity: Sensitivity | None = None,
) -> CalibrationFit:
    """Set the estimates beside the logs that they were fitted to."""
    moduli = samples.predict({name: found.values[samples.facies] for name, found in estimates.items()})
    vp, vs = samples.velocities(moduli)
    logged_vp, logged_vs = samples.velocities(samples.moduli)
    rows = list(_parameter_rows(samples.names, estimates, searches))
    doubted: dict[str, list[str]] = {}
    for facies, name, *_, status in rows:
        if name not in COEFFICIENTS and not least_squares.is_fixed(status):
            doubted.setdefault(name, []).append(facies)
    headings = ("FACIES", "PARAMETER", "VALUE", "ERROR", "UNIT", "STATUS")
    offsets = {name: pk.Q(estimates[name].values[0], "GPa") for name in OFFSETS if name in estimates}
    return CalibrationFit(
        facies=facies_table(samples.names, {name: estimates[name].values for name in FACIES_PARAMETERS}),
        unfixed="; ".join(
            name if facies == [ALL] else f"{name} in {', '.join(facies)}" for name, facies in doubted.items()
        ),
        by_zone=by_zone,
        sensitivity=sensitivity,
        bulk_offset=offsets.get("bulk_offset"),
        shear_offset=offsets.get("shear_offset"),
        n=len(samples.rows),
        vp_r2=pk.r_squared(logged_vp, vp),
        vs_r2=pk.r_squared(logged_vs, vs),
        bulk_modulus_r2=pk.r_squared(samples.moduli[0], moduli[0]),
        shear_modulus_r2=pk.r_squared(samples.moduli[1], moduli[1]),
        vp_rmse=pk.Q(pk.rms(vp - logged_vp), "m/s"),
        vs_rmse=pk.Q(pk.rms(vs - logged_vs), "m/s"),
        parameters=pk.Table(dict(zip(headings, map(list, zip(*rows, strict=True)), strict=True))),
        vp=samples.curve("VP_MODEL", vp, "m/s"),
        vs=samples.curve("VS_MODEL", vs, "m/s"),
        samples=samples,
        fluid=fluid,
        searches=searches,
        estimates=estimates,
    )
