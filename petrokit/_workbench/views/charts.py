"""A zone's crossplot, Pickett plot or histogram. Each point has its depth, for a selection to light up."""

import math
from functools import cache
from typing import Any

import numpy as np

from petrokit._base.errors import PetrokitError
from petrokit._models.registry import REGISTRY
from petrokit._objects.curve import Curve, heading
from petrokit._objects.well import Well
from petrokit._objects.zone import Zone
from petrokit._plots.content.chart_series import selected_samples
from petrokit._plots.content.layout import Trace, curve_of
from petrokit._plots.content.log_sheet import Sheet
from petrokit._plots.content.scales import Scale, customary_scale, decades, fitted_scale, round_step
from petrokit._units.quantity import Q
from petrokit._workbench.pickett import Pickett
from petrokit._workbench.views.arrays import Arrays
from petrokit._workbench.views.choices import Choices
from petrokit._workbench.views.layout import curve_names
from petrokit._workbench.views.tracks import Json, on_sheet, scale_view

_NO_COLOUR = "-"
_BINS = 50


def chart_view(
    sheet: Sheet, zone: str | None, choices: Choices, pickett: Pickett | None, arrays: Arrays
) -> Json:
    well = sheet.well
    assert well is not None
    names = [name for name in curve_names(well) if _is_plain(curve_of(Trace(name), well))]
    view: Json = {"kind": choices.chart, "names": names}

    def pick(chosen: str, *usual: str, place: int = 0) -> str:
        found = [well[name].name for name in usual if name in well]
        return next((name for name in (chosen, *found, *names[place:], *names) if name in names), "")

    colour = "" if choices.colour == _NO_COLOUR else pick(choices.colour, "GR", "VSH")
    if choices.chart == "histogram":
        view["x"] = pick(choices.counted, "GR")
        given: list[Curve | str] = [view["x"]]
    elif choices.chart == "pickett":
        if pickett is None:
            return view | {"problem": "A Pickett plot needs a deep resistivity and a porosity."}
        given, view["colour"] = [pickett.resistivity, pickett.porosity], colour
    else:
        view |= {"x": pick(choices.x, "NPHI"), "y": pick(choices.y, "RHOB", place=1), "colour": colour}
        given = [view["x"], view["y"]]
    traces = [Trace(item) for item in (*given, *filter(None, [view.get("colour")]))]
    owner: Well | Zone = well.zones[zone] if zone else well
    try:
        curves = selected_samples(traces, len(given), None, owner)
    except PetrokitError as error:
        return view | {"problem": str(error) if names else "The well has no curve to plot."}
    scales = [_scale(curve, choices) for curve in curves]
    if choices.chart == "pickett" and pickett is not None:
        scales[:2] = _pickett_scales(pickett, curves[0])
        view["terms"] = {name: term._asdict() for name, term in pickett.terms.items()}
    families = [curve.family and curve.family.name for curve in curves[: len(given)]]
    depth = curves[0].depth
    assert depth is not None
    along = depth.values if depth.unit == well.depth.unit else depth.to(well.depth.unit).values
    return view | {
        "series": [_series(curve, scale, arrays) for curve, scale in zip(curves, scales, strict=True)],
        "depth": arrays.depths(on_sheet(sheet, along)),
        "bins": _BINS,
        "figures": _figures(curves[0]) if choices.chart == "histogram" else [],
        **(_rock_lines() if families == ["neutron porosity", "bulk density"] else {}),
    }


def _is_plain(curve: Curve) -> bool:
    return curve.values.ndim == 1 and not curve.is_text


def _scale(curve: Curve, choices: Choices) -> Scale:
    log = bool(curve.family and curve.family.log)
    if curve.name in choices.scales and (not log or min(choices.scales[curve.name]) > 0):
        low, high = sorted(choices.scales[curve.name])
        return Scale(low, high, log)
    fitted, usual = fitted_scale(curve.values, log), customary_scale(curve)
    # From zero, where that is customary, so that there is room for a line to the left of the points.
    if usual and not log and 0 in (usual.left, usual.right) and 0 < fitted.left < fitted.right / 2:
        return Scale(0, fitted.right)
    return fitted


def _pickett_scales(pickett: Pickett, resistivity: Curve) -> list[Scale]:
    """As on paper, the axis reaches where the water line meets a porosity of 1."""
    terms, fitted = pickett.terms, fitted_scale(resistivity.values, log=True)
    foot = terms["a"].value * terms["rw"].value if terms else 0.1
    lowest = min(0.01, fitted.left, 10 ** np.floor(np.log10(foot)))
    return [Scale(float(lowest), max(fitted.right, 1000), True), Scale(0.01, 1, True)]


def _series(curve: Curve, scale: Scale, arrays: Arrays) -> Json:
    if scale.log:
        ticks = decades(scale).tolist()
    else:
        step = round_step((scale.right - scale.left) / 6)
        first, last = math.ceil(scale.left / step - 1e-9), math.floor(scale.right / step + 1e-9)
        ticks = [float(f"{step * count:.12g}") for count in range(first, last + 1)]
    return {
        "name": curve.name,
        "label": heading(curve),
        "unit": curve.unit,
        "scale": scale_view(scale),
        "ticks": ticks,
        "values": arrays.values(curve.values),
        "downwards": bool(curve.family and curve.family.name == "bulk density"),
    }


def _figures(curve: Curve) -> list[Any]:
    levels = (5, 50, 95)
    values = np.percentile(curve.values, levels) if len(curve) else ()
    return [[f"P{level}", float(value)] for level, value in zip(levels, values, strict=False)]


@cache
def _rock_lines() -> Json:
    """Those of the density-neutron chart, from the model that prints it, if that is installed."""
    try:
        entry = REGISTRY.find("crossplot_neutron_density")
        chart = entry and entry.model(Q([0.1, 0.2], "v/v"), Q([2.5, 2.3], "g/cm3"))
    except PetrokitError:
        return {}
    return {
        "guides": [
            {"label": label, "x": np.asarray(x).tolist(), "y": np.asarray(y).tolist()}
            for label, x, y, _ in getattr(chart, "_guides", ())
        ],
        "legend": "Dots mark 5 % of porosity; neutron on limestone",
    }
