"""The gamma ray of clean rock, and that of shale as it changes down the well."""

import attrs
import numpy as np

import petrokit as pk
from petrokit_logs.evaluation.end_points import HOTTEST_SAND, HOTTEST_SHALE, MIN_SAMPLES
from petrokit_logs.evaluation.hole import Hole, quantile

_USUAL_CLEAN, _USUAL_SHALE = 20.0, 120.0  # gAPI
_MIN_CONTRAST = 25.0  # gAPI
_COOLEST_SHALE = 60.0  # gAPI, for rock that no other log shows to be shale
_SURELY_SHALY = 100.0  # gAPI
SHALY_SEPARATION = 0.12  # neutron less density porosity, on a limestone scale; porous dolomite can pass it
_SOFT_MUD = 0.2  # porosity; below it, heavy minerals in a sand can give the same separation
_WINDOW = 240.0  # m
_SAND_SEPARATION = -0.02
_SAND_WINDOW = 18.0  # m
_THINNEST_SAND = 2.0  # m
_THINNEST = 5.0  # m of shale in a window, for it to set the line


@attrs.frozen
class GammaRayLines:
    clean: float
    shale: pk.Array
    is_shale: np.ndarray
    note: str
    doubt: str = ""


def follow_mudstone(
    hole: Hole, lines: GammaRayLines, gr: pk.Array, separation: pk.Array, porosity: pk.Array
) -> GammaRayLines:
    """The lines, with shale's brought down to thick, soft mudstone that is cooler than the shale nearby."""
    is_mud = (separation > SHALY_SEPARATION) & (porosity > _SOFT_MUD)
    amid_mud = is_mud & (hole.mean(is_mud.astype(float), _SAND_WINDOW) > 0.5)
    if not amid_mud.any():
        return lines
    own = np.maximum(1.1 * hole.mean(np.where(is_mud, gr, np.nan), _SAND_WINDOW), lines.clean + _MIN_CONTRAST)
    return attrs.evolve(lines, shale=np.where(amid_mud, np.fmin(lines.shale, own), lines.shale))


def follow_clean_sand(hole: Hole, lines: GammaRayLines, gr: pk.Array, separation: pk.Array) -> pk.Array:
    """The clean line, raised in sand that is hot with feldspar or mica but crosses over as clay cannot."""
    is_sand = (separation < _SAND_SEPARATION) & (gr < lines.shale - _MIN_CONTRAST)
    sand_above = np.cumsum(hole.thickness * is_sand)
    rows, readings = [], []
    for window in hole.windows(np.isfinite(gr + separation), _SAND_WINDOW):
        rows.append(window[len(window) // 2])
        has_sand = sand_above[window[-1]] - sand_above[window[0]] >= _THINNEST_SAND
        readings.append(quantile(gr[window[is_sand[window]]], 0.2) if has_sand else lines.clean)
    if not rows:
        return np.full(len(gr), lines.clean)
    raised = np.minimum(hole.line(rows, readings), lines.shale - 1.5 * _MIN_CONTRAST)
    return np.maximum(raised, lines.clean)


def pick_gamma_ray_lines(hole: Hole, gr: pk.Array, separation: pk.Array, porosity: pk.Array) -> GammaRayLines:
    # Above the porosity logs, the gamma ray was often read through casing.
    beside = np.isfinite(gr) & (porosity > 0)
    logged = beside if beside.sum() >= MIN_SAMPLES else np.isfinite(gr)
    usual, nowhere = np.full(len(gr), _USUAL_SHALE), np.zeros(len(gr), dtype=bool)
    if logged.sum() < MIN_SAMPLES:
        note = "usual values, since the gamma ray is too short to show sand and shale"
        return GammaRayLines(
            _USUAL_CLEAN, usual, nowhere, note, f"Clean and shale are 20 and 120 gAPI: {note}."
        )

    clay_rich = separation > SHALY_SEPARATION
    lowest, highest = quantile(gr[logged], 0.05), quantile(gr[logged], 0.95)
    # A thick overburden of shale must not set the clean line.
    others = logged & ~clay_rich
    clean = min(lowest, quantile(gr[others], 0.05)) if others.sum() >= MIN_SAMPLES else lowest
    note, doubt = "clean is the 5th percentile outside shale", ""
    cleanest = separation[logged & (gr <= clean)]
    all_shale = np.mean(cleanest > SHALY_SEPARATION) > 0.5 and clean > 40
    featureless = highest - clean < _MIN_CONTRAST and clean > _COOLEST_SHALE and np.isnan(cleanest).all()
    if all_shale or featureless:
        clean, note = _USUAL_CLEAN, "clean is a usual value, since the cleanest rock looks like shale"
    elif clean > HOTTEST_SAND:
        doubt = f"The cleanest rock reads {clean:.0f} gAPI. If that is shale too, Vsh is far too low."

    # Marl or silt would pass for shale in a window that has nothing worse, so another log must agree.
    by_itself = max(_COOLEST_SHALE, (clean + min(highest, HOTTEST_SHALE)) / 2)
    shaly = np.where(np.isnan(separation), gr > by_itself, clay_rich | (gr > _SURELY_SHALY))
    is_shale = shaly & (gr > clean + _MIN_CONTRAST)
    hottest = max(HOTTEST_SHALE, clean + 3 * _MIN_CONTRAST)  # above this it is uranium, not clay
    thickness = hole.thickness
    rows, readings = [], []
    for window in hole.windows(np.isfinite(gr), _WINDOW):
        beds = window[is_shale[window]]
        if thickness[beds].sum() >= _THINNEST:
            # Heavy minerals part the neutron and density too, so the line is never far below the rock around.
            around = np.where(gr[window] < hottest, gr[window], clean)
            rows.append(beds[len(beds) // 2])
            readings.append(min(max(quantile(gr[beds], 0.8), quantile(around, 0.98)), hottest))
    if rows:
        note += f"; shale follows the shale beds, from {min(readings):.0f} to {max(readings):.0f} gAPI"
        return GammaRayLines(clean, hole.line(rows, readings), is_shale, note, doubt)
    if highest > max(_COOLEST_SHALE, clean + _MIN_CONTRAST):
        line = np.full(len(gr), min(highest, hottest))
        is_shale = gr > clean + 0.7 * (line - clean)
        return GammaRayLines(clean, line, is_shale, f"{note}; shale is the 95th percentile", doubt)
    line = np.maximum(usual, clean + 2 * _MIN_CONTRAST)
    return GammaRayLines(
        clean, line, nowhere, f"{note}; shale is a usual value, since the logs cross none", doubt
    )
