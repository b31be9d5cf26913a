"""The picture of a calibration: the model beside the logs, and the dry frame against pressure."""

from typing import TYPE_CHECKING, Any

import numpy as np

import petrokit as pk
from petrokit_rockphysics.calibration.least_squares import HELD
from petrokit_rockphysics.calibration.samples import Samples
from petrokit_rockphysics.calibration.sand_shale_model import minerals_and_frame
from petrokit_rockphysics.log_arrays import ALL
from petrokit_rockphysics.pressure_sensitivity import MODULI, Sensitivity, stiffness_factor

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from petrokit_rockphysics.calibration.fit_result import CalibrationFit

_DOTS: dict[str, Any] = {"linestyle": "", "marker": ".", "ms": 3, "alpha": 0.5, "rasterized": True}
_MODEL_COLOUR = "C1"


def draw_calibration(fit: "CalibrationFit", figure: "Figure") -> None:
    """Logs on the left, and crossplots of velocities and moduli on the right. Pressure adds a row below."""
    samples = fit._samples
    figure.set_size_inches(10, 9.8 if fit.sensitivity else 6.8)
    figure.suptitle("Calibration of moduli" + (" and pressure" if fit.sensitivity else ""))
    layout: Any = [["Vp log", "Vs log", "Vp", "K"], ["Vp log", "Vs log", "Vs", "μ"]]
    if fit.sensitivity is not None:
        layout.append(["dry K", "dry K", "dry μ", "MacBeth"])
    axes = figure.subplot_mosaic(layout, width_ratios=[2, 2, 4, 4])

    values = samples.at_samples(fit._estimates)
    modelled = samples.predict(values)
    (vp, vs), (vp_model, vs_model) = samples.velocities(samples.moduli), samples.velocities(modelled)
    _draw_track(axes["Vp log"], "Vp", samples, vp, vp_model)
    _draw_track(axes["Vs log"], "Vs", samples, vs, vs_model)
    axes["Vp log"].set_ylabel("Sample" if samples.depth is None else f"Depth [{samples.depth.unit}]")
    legend = axes["Vp log"].legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=2, frameon=False)
    legend.set_in_layout(False)
    axes["Vs log"].tick_params(labelleft=False)

    _draw_crossplot(axes["Vp"], "Vp [m/s]", samples, vp, vp_model)
    _draw_crossplot(axes["Vs"], "Vs [m/s]", samples, vs, vs_model)
    _draw_crossplot(axes["K"], "K [GPa]", samples, samples.moduli[0], modelled[0])
    _draw_crossplot(axes["μ"], "μ [GPa]", samples, samples.moduli[1], modelled[1])
    if samples.names != [ALL]:
        axes["Vp"].legend(title="Facies", markerscale=3, ncols=1 + len(samples.names) // 6)

    if fit.sensitivity is not None and samples.pressure is not None:
        mineral, bulk, shear = minerals_and_frame(values, samples.porosity, samples.vsh, samples.pressure)
        _draw_dry_modulus(axes["dry K"], "K", samples.pressure, samples.measured_frame(mineral), bulk)
        _draw_dry_modulus(axes["dry μ"], "μ", samples.pressure, samples.moduli[1], shear)
        is_held = fit._estimates["e_bulk"].status[0] == HELD
        _draw_macbeth(axes["MacBeth"], fit.sensitivity, is_held, samples.pressure)


def _draw_track(axes: "Axes", name: str, samples: Samples, measured: pk.Array, modelled: pk.Array) -> None:
    depth = np.arange(samples.length) if samples.depth is None else samples.depth.values
    for label, log, colour in (("measured", measured, "black"), ("modelled", modelled, _MODEL_COLOUR)):
        axes.plot(samples.curve(name, log, "m/s").values, depth, color=colour, lw=0.7, label=label)
    axes.set(xlabel=f"{name} [m/s]", ylim=(depth[samples.rows].max(), depth[samples.rows].min()))


def _draw_crossplot(
    axes: "Axes", label: str, samples: Samples, measured: pk.Array, modelled: pk.Array
) -> None:
    for index, facies in enumerate(samples.names):
        own = samples.facies == index
        axes.plot(measured[own], modelled[own], color=f"C{index}", label=facies, **_DOTS)
    ends = min(*axes.get_xlim(), *axes.get_ylim()), max(*axes.get_xlim(), *axes.get_ylim())
    axes.plot(ends, ends, color="black", lw=0.8)
    axes.set(xlabel=f"Measured {label}", ylabel=f"Modelled {label}", xlim=ends, ylim=ends)
    axes.set_title(f"R² {pk.r_squared(measured, modelled):.2f}")


def _draw_dry_modulus(
    axes: "Axes", name: str, pressure: pk.Array, measured: pk.Array, modelled: pk.Array
) -> None:
    axes.plot(pressure, measured, color="black", label="from the logs", **_DOTS)
    axes.plot(pressure, modelled, color=_MODEL_COLOUR, label="modelled", **_DOTS)
    axes.set(xlabel="Effective pressure [MPa]", ylabel=f"Dry {name} [GPa]", ylim=(0, None))
    axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2, markerscale=3, frameon=False)


def _draw_macbeth(axes: "Axes", sensitivity: Sensitivity, is_held: bool, logged: pk.Array) -> None:
    pressure = np.linspace(0, max(50, 1.1 * logged.max()), 101)
    for modulus, style in zip(MODULI, ("-", "--"), strict=True):
        axes.plot(
            pressure, stiffness_factor(sensitivity, modulus, pressure), style, color="black", label=modulus
        )
    axes.axvspan(logged.min(), logged.max(), color="C5", alpha=0.4, label="this well")
    origin = "given, not fitted" if is_held else "unfixed" if sensitivity.unfixed else "fitted"
    axes.set(xlabel="Effective pressure [MPa]", ylabel="Dry modulus / its limit", xlim=(0, pressure[-1]))
    axes.set_title(f"MacBeth curves: {origin}")
    axes.legend(loc="lower right")
