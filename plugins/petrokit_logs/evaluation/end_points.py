"""First guesses at an interpretation's parameters, taken from the logs themselves."""

from typing import Annotated

import attrs
import numpy as np

import petrokit as pk
from petrokit_logs.arguments import Gr, Rt, TotalPorosity
from petrokit_logs.evaluation.saturation import Exponent, Factor

_USUAL_GR = (20.0, 120.0)
_MIN_CONTRAST = 25.0  # gAPI
HOTTEST_SAND = 75.0  # gAPI
HOTTEST_SHALE = 150.0  # gAPI; above this it is uranium, not clay
MIN_SAMPLES = 20  # samples for a percentile
_CLEAN, _POROUS = 0.3, 0.1


@attrs.frozen(eq=False, repr=False, kw_only=True)
class EndPoints(pk.Result):
    """Each figure has a note that says how it was reached. `rw` is null where the logs cannot give it."""

    gr_clean: Annotated[pk.Quantity, "gAPI"]
    gr_shale: Annotated[pk.Quantity, "gAPI"]
    gr_note: str
    rw: Annotated[pk.Quantity, "ohm.m"]
    rw_note: str


def _gamma_ray(gr: pk.Array, porosity: pk.Array) -> tuple[float, float, str]:
    """The clean and shale readings, and a note of how they were found."""
    # Above the porosity logs, the gamma ray was often read through casing.
    beside = gr[~np.isnan(gr + porosity)]
    enough = len(beside) >= MIN_SAMPLES
    readings = beside if enough else gr[~np.isnan(gr)]
    if len(readings) >= MIN_SAMPLES:
        clean, shale = np.percentile(readings, [5, 95])
        if shale - clean >= _MIN_CONTRAST:
            if clean > HOTTEST_SAND:
                pk.warn(
                    f"The cleanest rock reads {clean:.0f} gAPI. If that is shale too, Vsh is far too low."
                )
            note = "5th and 95th percentiles" + (" where there is porosity" if enough else "")
            if clean <= HOTTEST_SAND and shale > HOTTEST_SHALE:
                return clean, HOTTEST_SHALE, f"{note}, but {shale:.0f} gAPI is taken for organic shale"
            return clean, shale, note
    note = "usual values, since the gamma ray is too short or too flat to show sand and shale"
    pk.warn(f"Clean and shale are taken as {_USUAL_GR[0]:g} and {_USUAL_GR[1]:g} gAPI: {note}.")
    return *_USUAL_GR, note


@pk.model
def estimate_end_points(
    gr: Gr, porosity: TotalPorosity, rt: Rt, a: Factor = 1.0, m: Exponent = 2.0
) -> EndPoints:
    """The clean and shale gamma ray, and the water resistivity, that the logs themselves suggest.

    The gamma ray's 5th and 95th percentiles, with organic shale held to 150 gAPI; and the 10th percentile of
    rt φ^m/a in rock with under 30 % shale and over 10 % total porosity.
    A log may be all null; the result says what it lacks.

    Range: a first look. The logs must cross clean rock, shale, and water-bearing rock of one salinity. With
    no water leg, Rw is too high and pay is missed.
    Source: the minimum-Rwa method; Asquith and Krygowski (2004), Basic Well Log Analysis.

    >>> gr = np.repeat([20, 110], 50)
    >>> found = pk.models.estimate_end_points(gr, 0.2, np.repeat([30, 0.75, 2, 2], 25))
    >>> found.gr_shale, found.rw
    (<110 gAPI>, <0.03 ohm.m>)
    """
    gr, porosity, rt, rwa = map(np.ravel, np.broadcast_arrays(gr, porosity, rt, rt * porosity**m / a))
    clean, shale, gr_note = _gamma_ray(gr, porosity)
    usable = rwa[(gr <= clean + _CLEAN * (shale - clean)) & (porosity >= _POROUS) & (rwa > 0)]
    if len(usable) >= MIN_SAMPLES:
        rw = float(np.percentile(usable, 10))
        rw_note = f"10th percentile of Rwa in {len(usable):,} clean, porous samples, taken to include water"
    else:
        logs = {"gamma ray": gr, "porosity": porosity, "deep resistivity": rt}
        absent = " and no ".join(name for name, log in logs.items() if np.isnan(log).all())
        rw = np.nan
        rw_note = f"the well has no {absent}" if absent else "there is too little clean, porous rock"
        pk.warn(f"Rw cannot be estimated: {rw_note}.")
    return EndPoints(
        gr_clean=pk.Q(clean, "gAPI"),
        gr_shale=pk.Q(shale, "gAPI"),
        gr_note=gr_note,
        rw=pk.Q(rw, "ohm.m"),
        rw_note=rw_note,
    )
