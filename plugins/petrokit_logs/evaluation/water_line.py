"""Rw down the well, from the rock that holds water, and how far it can be trusted.

Every resistivity here has been brought to one temperature, so that only salinity and hydrocarbons change it.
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
_ABOVE_TIGHT, _ABOVE_SHALE = 4.0, 6.0  # a water zone's Rwa is less than this many times theirs
_E_FOLD = 500.0  # m over which salinity may change by a factor of e


@attrs.frozen
class WaterLine:
    """`highest` is the most that Rw may reasonably be. `doubt` is empty if the well has a water zone."""

    rw: pk.Array
    highest: pk.Array
    source: str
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
    thickness = hole.thickness()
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


def _margin(hole: Hole, zones: list[_Level]) -> pk.Array:
    """How much higher Rw may be away from the water zones. Water freshens upwards, and seldom downwards."""
    water = np.sort(hole.depth[np.concatenate([zone.rows for zone in zones])])
    after = np.searchsorted(water, hole.depth)
    up = np.where(after > 0, hole.depth - water[np.maximum(after - 1, 0)], np.inf)
    down = np.where(after < len(water), water[np.minimum(after, len(water) - 1)] - hole.depth, np.inf)
    margin = np.exp(np.minimum(up, down) / _E_FOLD)
    return np.where(after > 0, np.minimum(margin, 2), margin)


def _finer_rock(hole: Hole, rwa: pk.Array, porosity: pk.Array, vsh: pk.Array, lowest: _Level | None) -> float:
    """The Rwa of tight or shaly rock, if it is so far below the reservoir's that the reservoir cannot be wet.

    Fine pores hold their water against a column of oil or gas.
    """
    thickness, nearby = hole.thickness(), rwa > 0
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


def pick_water_line(
    hole: Hole, rwa: pk.Array, porosity: pk.Array, vsh: pk.Array, stated: float
) -> WaterLine | None:
    """`stated` is the header's Rw, or null. There is no line if nothing at all gives Rw."""
    thickness = hole.thickness()
    reservoir = (rwa > 0) & (vsh <= _CLEAN) & (porosity >= _POROUS)
    lowest = _lowest_level(rwa, np.flatnonzero(reservoir), thickness)
    if stated > 0:
        guess, source = (np.nan if lowest and lowest.rwa <= 2 * stated else stated), "the header"
    else:
        guess, source = _finer_rock(hole, rwa, porosity, vsh, lowest), "the tight or shaly rock"

    if guess > 0:
        # Hydrocarbons only raise Rwa, so the reservoir's lowest is a ceiling.
        ceiling = 1.5 * stated if stated > 0 else lowest.rwa if lowest else _MOST_CHANGE * guess
        why = "there is too little clean, porous rock"
        if lowest:
            why = f"the lowest Rwa in clean, porous rock is {lowest.rwa / guess:.0f} times that of {source}"
        return WaterLine(np.full(len(rwa), guess), np.full(len(rwa), ceiling), source, why)
    if lowest is None:
        return None
    zones = _water_zones(hole, rwa, reservoir, lowest)
    rw = np.exp(hole.line([_middle(zone) for zone in zones], [np.log(zone.rwa) for zone in zones]))
    wet = thickness[np.unique(np.concatenate([zone.rows for zone in zones]))].sum()
    return WaterLine(rw, rw * _margin(hole, zones), f"the lowest Rwa, in {wet:.0f} m of clean, porous rock")
