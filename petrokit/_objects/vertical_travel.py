"""How far the hole has gone vertically at each measured depth, counting a climb as a fall."""

import weakref
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from petrokit._objects.curve import Curve
from petrokit._objects.depth_grid import metres, sample_edges
from petrokit._objects.survey import Survey, locate
from petrokit._units.quantity import Array

if TYPE_CHECKING:
    from petrokit._objects.well import Well

_POINTS_IN_A_TURN = 1000  # between two stations where the hole passes through the horizontal


class _Marks(NamedTuple):
    """Points along the hole, in metres, between which it only falls or only climbs."""

    depth: Curve  # the samples whose edges are among them
    md: Array
    tvd: Array
    travel: Array


# Every zone asks for the same path, and so does every run. Each survey or TVD curve keeps its last.
_KEPT: "weakref.WeakKeyDictionary[Survey | Curve, _Marks]" = weakref.WeakKeyDictionary()


def travel_at(well: "Well", md: Array) -> Array:
    """By the well's survey, or else its TVD curve. Null where the path is not known."""
    path = well.curves["TVD"] if well.survey is None else well.survey
    marks = _KEPT.get(path)
    if marks is None or marks.depth is not well.depth:
        marks = _KEPT[path] = _marks(path, well.depth)
    if not len(marks.md):
        return np.full(md.shape, np.nan)
    above = np.maximum(np.searchsorted(marks.md, md, side="right") - 1, 0)
    travel: Array = marks.travel[above]
    if (between := marks.md[above] != md).any():
        md, above = md[between], above[between]
        travel[between] += np.copysign(_tvd(path, well.depth, md) - marks.tvd[above], md - marks.md[above])
    return travel


def _marks(path: Survey | Curve, depth: Curve) -> _Marks:
    turns = _stations_and_turns(path) if isinstance(path, Survey) else metres(depth)
    md = np.unique(np.concatenate([*sample_edges(metres(depth)), turns]))
    tvd = _tvd(path, depth, md)
    md, tvd = md[~np.isnan(tvd)], tvd[~np.isnan(tvd)]
    return _Marks(depth, md, tvd, np.cumsum(np.abs(np.diff(tvd, prepend=tvd[:1]))))


def _stations_and_turns(survey: Survey) -> Array:
    stations, climbs = survey.md.m_as("m"), survey.inclination.magnitude > 90
    legs = np.flatnonzero(climbs[1:] != climbs[:-1])
    turns = np.linspace(stations[legs], stations[legs + 1], _POINTS_IN_A_TURN)
    return np.concatenate([stations, turns.ravel()])


def _tvd(path: Survey | Curve, depth: Curve, md: Array) -> Array:
    if isinstance(path, Survey):
        return locate(path, md)[0][:, 2]
    tvd = path.to("m").values
    known, first = np.unique(metres(depth)[~np.isnan(tvd)], return_index=True)
    if len(known) < 2:
        return np.full(len(md), np.nan)
    # One step beyond each end, since the end samples reach half a step out.
    known, tvd = (np.r_[2 * x[0] - x[1], x, 2 * x[-1] - x[-2]] for x in (known, tvd[~np.isnan(tvd)][first]))
    return np.asarray(np.interp(md, known, tvd, left=np.nan, right=np.nan))
