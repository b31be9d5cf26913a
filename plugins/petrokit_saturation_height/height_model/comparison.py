"""A saturation-height model's Sw beside the log's, in one well."""

from typing import TYPE_CHECKING, Annotated

import attrs
import numpy as np

import petrokit as pk
from petrokit_saturation_height.arguments import Porosity, require_same_length
from petrokit_saturation_height.height_model.samples import vertical_thickness
from petrokit_saturation_height.height_model.saved_model import Tvdss

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Saturation = Annotated[pk.Array, "v/v"]


@attrs.frozen(eq=False, repr=False, kw_only=True)
class SaturationComparison(pk.Result):
    """The model less the log, at the `n` samples where either shows hydrocarbon.

    `hcpt_log` and `hcpt_model` are vertical hydrocarbon pore thicknesses, over all the samples that have
    both.
    """

    n: int
    bias: Annotated[pk.Quantity, "v/v"]
    mean_error: Annotated[pk.Quantity, "v/v"]
    rmse: Annotated[pk.Quantity, "v/v"]
    hcpt_log: Annotated[pk.Quantity, "m"]
    hcpt_model: Annotated[pk.Quantity, "m"]
    _logs: tuple[pk.Array, pk.Array, pk.Array, pk.Array]  # TVDSS, the two Sw, and the pore thickness compared

    def draw(self, figure: "Figure") -> None:
        """The two saturations against TVDSS, and the hydrocarbon that each adds up to."""
        figure.set_size_inches(8, 8)
        track, totals = figure.subplots(1, 2, sharey=True, width_ratios=[3, 2])
        tvdss, model, log, pores = self._logs
        depth = np.where(np.isfinite(model) | np.isnan(model).all(), tvdss, np.nan)
        track.fill_betweenx(depth, 0, 1, where=pores > 0, color="#fdf3d0", linewidth=0, label="compared")
        for sw, name, colour in ((log, "log", "#1f77b4"), (model, "from height", "#d62728")):
            track.plot(sw, depth, color=colour, linewidth=0.8, label=name)
            totals.plot(np.nancumsum((pores * (1 - sw))[::-1])[::-1], depth, color=colour)
        track.set(xlim=(1.02, 0), xlabel="Sw [v/v]", ylabel="TVDSS [m]")
        track.yaxis.set_inverted(True)
        track.ticklabel_format(axis="y", useOffset=False)
        track.legend(fontsize="small", loc="lower right")
        totals.set_xlabel("Hydrocarbon pore thickness below [m]")


@pk.model(pooled=False)
def compare_saturation(
    model_sw: Saturation,
    sw: Annotated[Saturation, pk.curve("SW")],
    tvdss: Tvdss,
    porosity: Porosity,
    *,
    where: Annotated[pk.Array, ""] | None = None,
) -> SaturationComparison:
    """Sw from a saturation-height model beside the log's: its errors, and its hydrocarbon pore thickness.

    Range: `where` picks the samples, such as thick, clean beds. With none to compare, the figures are null.
    Source: sums of φ (1 - Sw) over vertical thickness.

    >>> depth = pk.Q([2000, 2001, 2002], "m")
    >>> found = pk.models.compare_saturation([0.2, 0.3, 0.4], [0.2, 0.3, 0.7], depth, [0.2, 0.2, 0.2])
    >>> print(f"{found.hcpt_model:.2f}, {found.hcpt_log:.2f}")
    0.42 m, 0.36 m
    """
    logs = {"model_sw": model_sw, "sw": sw, "tvdss": tvdss, "porosity": porosity}
    require_same_length(**{name: log for name, log in logs.items() if log.ndim})
    model_sw, sw, tvdss, porosity = np.broadcast_arrays(*map(np.atleast_1d, logs.values()))
    sw = np.clip(sw, 0, 1)
    used = np.isfinite(model_sw + sw + tvdss + porosity) & (True if where is None else where == 1)
    pores = np.where(used, porosity * vertical_thickness(tvdss), 0)
    errors = (model_sw - sw)[used & ((model_sw < 1) | (sw < 0.9))]
    bias, size, rms = (errors.mean(), np.abs(errors).mean(), pk.rms(errors)) if len(errors) else (np.nan,) * 3
    totals = [np.sum((pores * (1 - own))[used]) if used.any() else np.nan for own in (sw, model_sw)]
    return SaturationComparison(
        n=len(errors),
        bias=pk.Q(bias, "v/v"),
        mean_error=pk.Q(size, "v/v"),
        rmse=pk.Q(rms, "v/v"),
        hcpt_log=pk.Q(totals[0], "m"),
        hcpt_model=pk.Q(totals[1], "m"),
        logs=(tvdss, model_sw, sw, pores),
    )
