"""Rw down the well, from the rock that holds water, and how far it can be trusted.

Every resistivity here has been multiplied by Arps's factor, T + 21.5 in degC, so that only salinity and
hydrocarbons change it.
"""

import attrs
import numpy as np

import petrokit as pk
from petrokit_logs.evaluation.hole import Hole, quantile

_CLEAN, SHALY = 0.35, 0.5  # Vsh
_POROUS, _LEAST_POROSITY = 0.1, 0.03
_THINNEST = 3.0  # m of rock to take a reading from
_SCATTER = 1.8  # Rwa in one water zone, from its low side to its high side
_WINDOW = 150.0  # m
_THICK = 15.0  # m of level Rwa, to show that the water has changed
_MOST_CHANGE = 6.0  # a greater rise of Rwa is never taken for fresher water
# A water zone's Rwa is less than this many times that of each of these.
_ABOVE_TIGHT, _ABOVE_SHALE, _ABOVE_HEADER, _ABOVE_SEA = 4.0, 6.0, 2.0, 3.0
_SEA_WATER = 0.19 * (25 + 21.5)
_DEEP = 1500.0  # m; rain seldom flushes rock below this
_E_FOLD = 500.0  # m over which salinity may change by a factor of e


@attrs.frozen
class WaterLine:
    """`highest` is the most that Rw may reasonably be. `doubt` is a warning, if one is due."""

    rw: pk.Array
    highest: pk.Array
    note: str
    doubt: str = ""


@attrs.frozen
class _Level:
    """The lowest level that Rwa holds in some rock, and the rows that lie on it."""

    rwa: float
    rows: np.ndarray
    thickness: float
    share: float


def _lowest_level(rwa: pk.Array, rows: np.ndarray, thickness: pk.Array) -> _Level | None:
    """The median of the lowest cluster. A low percentile alone would be the low side of its scatter."""
    total = thickness[rows].sum()
    if total < _THINNEST:
        return None
    values = rwa[rows]
    floor = quantile(values, float(np.clip(_THINNEST / total, 0.03, 0.1)))
    cluster = rows[values <= _SCATTER * floor]
    held = thickness[cluster].sum()
    return _Level(quantile(rwa[cluster], 0.5), cluster, held, held / total)


def _water_zones(hole: Hole, rwa: pk.Array, reservoir: np.ndarray, lowest: _Level) -> list[_Level]:
    """The levels, window by window, that are water and not hydrocarbon."""
    thickness = hole.thickness
    found = (_lowest_level(rwa, rows, thickness) for rows in hole.windows(reservoir, _WINDOW))
    levels = [level for level in found if level and level.thickness >= _THINNEST]
    places = np.array([hole.along[_middle(level)] for level in levels])
    values = np.maximum([level.rwa for level in levels], lowest.rwa)
    zones = []
    for level, place in zip(levels, places, strict=True):
        # Salinity changes slowly. A level well above one nearby is hydrocarbon, however even it is.
        allowed = np.min(values * 1.3 * np.exp(np.abs(places - place) / _E_FOLD))
        is_even = level.thickness >= _THICK and level.share >= 0.5
        if level.rwa <= min(allowed, lowest.rwa * (_MOST_CHANGE if is_even else 1.5)):
            zones.append(level)
    return zones or [lowest]


def _middle(level: _Level) -> int:
    return int(level.rows[len(level.rows) // 2])


def _margin(hole: Hole, is_wet: np.ndarray) -> pk.Array:
    """How much higher Rw may be away from the water zones. Water freshens upwards, and seldom downwards."""
    water = np.sort(hole.depth[is_wet])
    after = np.searchsorted(water, hole.depth)
    up = np.where(after > 0, hole.depth - water[np.maximum(after - 1, 0)], np.inf)
    down = np.where(after < len(water), water[np.minimum(after, len(water) - 1)] - hole.depth, np.inf)
    margin = np.exp(np.minimum(up, down) / _E_FOLD)
    return np.where(after > 0, np.minimum(margin, 2), margin)


def _finer_rock(hole: Hole, rwa: pk.Array, porosity: pk.Array, vsh: pk.Array, lowest: _Level | None) -> float:
    """The Rwa of tight or shaly rock, if it is so far below the reservoir's that the reservoir cannot be wet.

    Fine pores hold their water against a column of oil or gas.
    """
    thickness, nearby = hole.thickness, rwa > 0
    if lowest:
        on_level = np.zeros(len(rwa), dtype=bool)
        on_level[lowest.rows] = True
        nearby &= hole.near(on_level, _WINDOW)

    def low_side(mask: np.ndarray, least: float) -> float:
        return quantile(rwa[mask], 0.25) if thickness[mask].sum() >= least else np.nan

    tight = low_side(nearby & (vsh <= _CLEAN) & (porosity >= _LEAST_POROSITY) & (porosity < _POROUS), 1.0)
    # In compacted shale the clay conducts, not the pores, and Rwa means nothing.
    shaly = nearby & (vsh > SHALY)
    is_porous = shaly.any() and quantile(porosity[shaly], 0.5) >= _POROUS
    shale = low_side(shaly & (porosity >= _POROUS), _THINNEST) if is_porous else np.nan
    if lowest is None:
        return float(np.fmax(tight, shale))
    # A thick, even level is itself a sign of water, and takes more to overrule.
    level = lowest.rwa / (2 if lowest.thickness > 2 * _THICK else 1)
    if level > _ABOVE_SHALE * shale:
        return shale
    return tight if level > _ABOVE_TIGHT * tight and not level < _ABOVE_TIGHT * shale else np.nan


def _other_source(
    hole: Hole, rwa: pk.Array, porosity: pk.Array, vsh: pk.Array, lowest: _Level | None, stated: float
) -> tuple[float, str] | None:
    """An Rw to use in place of the reservoir's lowest Rwa, and its source, if that level cannot be water."""
    if stated > 0:
        return None if lowest and lowest.rwa <= _ABOVE_HEADER * stated else (stated, "the header")
    if (finer := _finer_rock(hole, rwa, porosity, vsh, lowest)) > 0:
        return finer, "the tight or shaly rock"
    # Deep water is seldom much fresher than the sea. It takes a thick, even level to show that it is.
    if lowest and lowest.rwa > _ABOVE_SEA * _SEA_WATER and lowest.thickness < 1.5 * _THICK:
        return (_SEA_WATER, "sea water") if hole.depth[_middle(lowest)] > _DEEP else None
    return None


def pick_water_line(
    hole: Hole, rwa: pk.Array, porosity: pk.Array, vsh: pk.Array, stated: float
) -> WaterLine | None:
    """`stated` is the header's Rw, or null. There is no line if nothing at all gives Rw."""
    reservoir = (rwa > 0) & (vsh <= _CLEAN) & (porosity >= _POROUS)
    lowest = _lowest_level(rwa, np.flatnonzero(reservoir), hole.thickness)
    if other := _other_source(hole, rwa, porosity, vsh, lowest, stated):
        guess, source = other
        # Hydrocarbons only raise Rwa, so the reservoir's lowest is a ceiling.
        ceiling = 1.5 * stated if stated > 0 else lowest.rwa if lowest else _MOST_CHANGE * guess
        why = "there is too little clean, porous rock"
        if lowest:
            why = f"the lowest Rwa in clean, porous rock is {lowest.rwa / guess:.0f} times as high"
        doubt = (
            f"The well shows no water zone, so Rw is taken from {source}: {why}. "
            "Pay that rests on this is only possible pay. Set RW."
        )
        level = np.ones(len(rwa))
        return WaterLine(guess * level, ceiling * level, f"no water zone, so from {source}", doubt)
    if lowest is None:
        return None

    zones = _water_zones(hole, rwa, reservoir, lowest)
    rw = np.exp(hole.line([_middle(zone) for zone in zones], [np.log(zone.rwa) for zone in zones]))
    is_wet = np.zeros(len(rwa), dtype=bool)
    for zone in zones:
        is_wet[zone.rows] = True
    wet, doubt = hole.thickness[is_wet].sum(), ""
    if wet < 3 * _THINNEST and lowest.share < 0.2 and not stated > 0:
        doubt = (
            f"Rw rests on only {wet:.0f} m of rock. If that holds hydrocarbon too, Sw is too high and pay is "
            "missed. Check RW."
        )
    note = f"from the lowest Rwa, in {wet:.0f} m of clean, porous rock that is taken to hold water"
    return WaterLine(rw, rw * _margin(hole, is_wet), note, doubt)
