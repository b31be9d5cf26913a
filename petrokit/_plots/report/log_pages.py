"""Which tracks and which depths each of a report's log plots shows."""

import math
from collections.abc import Sequence

import numpy as np

from petrokit._language.outcome import Run
from petrokit._objects.curve import Curve
from petrokit._plots.content.layout import Track, curve_of
from petrokit._plots.content.log_sheet import has_value
from petrokit._plots.content.scales import is_flag

_TRACKS_A_PAGE = 7
_CLOSE_UP = {"m": 250, "ft": 800}  # as much as one page shows bed by bed

Interval = tuple[float, float, str]  # top, base and caption


def pages_of(tracks: Sequence[Track]) -> list[list[Track]]:
    """As few pages as stay legible on paper, each led by the first track. Flags are narrow."""
    flags = [track for track in tracks if is_flag(curve_of(track._traces[0], None))]
    wide = [track for track in tracks if track not in flags]
    if len(wide) + len(flags) // 6 <= _TRACKS_A_PAGE:  # six flags are as wide as a track
        return [list(tracks)] if tracks else []
    rest = wide[1:]
    count = math.ceil(len(rest) / (_TRACKS_A_PAGE - 1))
    pages = (
        [[wide[0], *(rest[at] for at in part)] for part in np.array_split(range(len(rest)), count)]
        if rest
        else []
    )
    groups = [flags[start : start + 12] for start in range(0, len(flags), 12)]
    if pages and groups:
        pages[-1] += groups.pop(0)
    return pages + [wide[:1] + group for group in groups]


def intervals_of(run: Run) -> Sequence[Interval | tuple[None, None, str]]:
    """The depths to plot: where there is any output, and perhaps a close-up of where the work was done.

    The close-up is the first of these that covers under 40 % of the whole: the zones with parameters of their
    own, the depths at which every output has values, and the stretch with most of the last flag.
    """
    well, depth = run.well, run.well.depth.values
    outputs = [well.curves[name] for name in run.outputs if name in well.curves]
    spans = [(logged.min(), logged.max()) for curve in outputs if (logged := depth[has_value(curve)]).size]
    if not spans:
        return [(None, None, "")]
    tops, bases = np.array(spans).T
    first, last = tops.min(), bases.max()
    shared = (tops.max(), bases.min(), "Where every output has values.")
    for top, base, caption in [*_tuned_zones(run), shared, *_most_flagged(outputs, well.depth)]:
        top, base = max(top, first), min(base, last)
        if 0 < base - top < 0.4 * (last - first):
            margin = 0.04 * (base - top)
            return [(first, last, ""), (max(top - margin, first), min(base + margin, last), caption)]
    return [(first, last, "")]


def _tuned_zones(run: Run) -> list[Interval]:
    """From the first to the last zone for which the user set a parameter."""
    tuned = {row.zone for row in run.parameters if row.origin in ("zone", "table")}
    zones = [zone for name, zone in run.well.zones.items() if name in tuned]
    ends = [end.m_as(run.well.depth.unit) for zone in zones for end in (zone.top, zone.base)]
    return [(min(ends), max(ends), "The zones that have parameters of their own.")] if ends else []


def _most_flagged(outputs: list[Curve], depth: Curve) -> list[Interval]:
    """The page's length of hole with most of the script's last flag, which as a rule is its pay."""
    flags = [curve for curve in outputs if is_flag(curve) and (curve.values == 1).any()]
    if not flags or depth.unit not in _CLOSE_UP:
        return []
    length, flagged = _CLOSE_UP[depth.unit], np.sort(depth.values[flags[-1].values == 1])
    ends = np.searchsorted(flagged, flagged + length, "right")
    start = np.argmax(ends - np.arange(len(flagged)))
    middle = (flagged[start] + flagged[ends[start] - 1]) / 2
    caption = f"The {length} {depth.unit} with the most {flags[-1].name}."
    return [(middle - length / 2, middle + length / 2, caption)]
