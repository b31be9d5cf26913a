"""Logs that were recorded inside casing, as the top of a run usually is."""

from collections.abc import Iterator
from typing import Annotated, NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

import petrokit as pk
from petrokit_logs.quality.borehole import header_length
from petrokit_logs.quality.log_arrays import RESISTIVITIES, Mask, SortedLog, stretches

_STEEL = 57.0  # us/ft, the slowness of the wave along a casing
_BETWEEN_RUNS = 10.0  # m with no readings, after which a log starts a new run
_LEAD_IN = 60.0  # m; a run is seldom carried further up into casing, unless it is meant to log through it
_SHORTEST = 1.5  # m
_OFF_SCALE = 900.0  # ohm.m; in steel, an induction or propagation tool swings to the top of its range
_LEAP = 2.0  # times, from one sample of resistivity to the next
_STEADY_ROCK = 30.0  # m; no rock reads like steel for longer
_SPOILED = ("RHOB", "PEF", "NPHI", "DPHI", "DT", "DTS", "SP", *RESISTIVITIES)

Interval = tuple[float, float]


def _runs(samples: SortedLog) -> Iterator[tuple[int, int]]:
    """The first row of each logging run, and the row after its last."""
    starts, stops = stretches(~np.isnan(samples.values), samples.samples_in(_BETWEEN_RUNS))
    return zip(starts.tolist(), stops.tolist(), strict=True)


def _at_tops_of_runs(samples: SortedLog, like_casing: Mask, share: float = 0.7) -> Iterator[Interval]:
    """The stretches that start a run, in which at least this share of the samples look like casing."""
    if not like_casing.any():
        return
    starts, stops = stretches(like_casing, samples.samples_in(2.0))
    for first, stop in _runs(samples):
        leading = (
            (starts >= first) & (samples.depth[starts] <= samples.depth[first] + _SHORTEST) & (stops < stop)
        )
        for start, end in zip(starts[leading], stops[leading], strict=True):
            if (
                samples.depth[end - 1] - samples.depth[start] >= _SHORTEST
                and like_casing[start:end].mean() > share
            ):
                yield samples.depth[first], samples.depth[end - 1]


def _holds_below(samples: SortedLog, shoe: float, like_rock: Mask) -> bool:
    """Whether most of the 5 m of open hole under a shoe reads like rock."""
    below = like_rock[(samples.depth > shoe + 1) & (samples.depth < shoe + 6)]
    return bool(np.count_nonzero(below) > len(below) / 2)


def _median_in(log: pk.Curve | None, unit: str, top: float, base: float) -> float:
    """Null where the well has no such log there."""
    if log is None or not log.unit:
        return np.nan
    samples = SortedLog.of(log, unit)
    inside = samples.values[(samples.depth >= top) & (samples.depth <= base) & ~np.isnan(samples.values)]
    return float(np.median(inside)) if inside.size else np.nan


def _ringing(sonic: pk.Curve, well: pk.Well) -> Iterator[Interval]:
    """Where the sonic reads steel: at the top of a run and above slower rock, or anywhere for long."""
    samples = SortedLog.of(sonic, "us/ft")
    off_steel = np.abs(samples.values - _STEEL)
    found = [
        (top, base)
        for top, base in _at_tops_of_runs(samples, off_steel < 4)
        if _holds_below(samples, base, samples.values > _STEEL + 15)
    ]
    starts, stops = stretches(off_steel < 2, samples.samples_in(1.0))
    tops, bases = samples.depth[starts], samples.depth[stops - 1]
    found += [(tops[i], bases[i]) for i in np.flatnonzero(bases - tops >= _STEADY_ROCK)]
    for top, base in found:
        # Tight carbonate is as fast as steel. But it is less steady, and the other porosity logs show it.
        inside = samples.values[(samples.depth >= top) & (samples.depth <= base)]
        is_steady = np.nanmedian(np.abs(inside - np.nanmedian(inside))) < 1
        is_dense = 2.45 < _median_in(well.curves.find("RHOB"), "g/cm3", top, base) < 2.9
        if is_steady and not (is_dense and not _median_in(well.curves.find("NPHI"), "v/v", top, base) > 0.15):
            yield top, base


def _too_dense(well: pk.Well) -> Iterator[Interval]:
    """Where a run starts with steel between the density tool and the rock."""
    if (correction := well.curves.find("DRHO")) is not None and correction.unit:
        samples = SortedLog.of(correction, "g/cm3")
        yield from _at_tops_of_runs(samples, samples.values < -0.15)
    if (density := well.curves.find("RHOB")) is not None and density.unit:
        samples = SortedLog.of(density, "g/cm3")
        for top, base in _at_tops_of_runs(samples, samples.values > 2.8):
            if _median_in(well.curves.find("NPHI"), "v/v", top, base) > 0.2:  # so not dolomite or anhydrite
                yield top, base


def _erratic(resistivity: pk.Curve) -> Iterator[Interval]:
    """Where a run starts with a resistivity that leaps about, or off scale, and then settles."""
    samples = SortedLog.of(resistivity, "ohm.m")
    if samples.step > 0.35:  # beds alone then make such leaps
        return
    values = samples.values
    is_wild = values > _OFF_SCALE
    is_wild[1:] |= (values[1:] > _LEAP * values[:-1]) | (values[:-1] > _LEAP * values[1:])
    for top, base in _at_tops_of_runs(samples, is_wild, share=0.25):
        # Salt and anhydrite are off scale too, but do not swing down to a conductor's reading.
        inside = values[(samples.depth >= top) & (samples.depth <= base)]
        swings = np.nanmin(inside) < 10 and np.nanmax(inside) > 100 * np.nanmin(inside)
        if swings and _holds_below(samples, base, ~is_wild & (values < _OFF_SCALE / 10)):
            yield top, base


class _Evidence(NamedTuple):
    """The intervals that look cased."""

    from_header: list[Interval]
    from_sonic: list[Interval]
    from_others: list[Interval]


# Every log of a well asks the same question, and a well never changes.
_EVIDENCE: WeakKeyDictionary[pk.Well, _Evidence] = WeakKeyDictionary()


def _evidence(well: pk.Well) -> _Evidence:
    shoe = header_length(well, ("CBL", "CSGL", "CBD", "CSGD"), "m", unstated=well.depth.unit)
    sonic, deep = well.curves.find("DT"), well.curves.find("RT")
    return _Evidence(
        [(shoe - _SHORTEST, shoe)] if shoe else [],
        list(_ringing(sonic, well)) if sonic is not None and sonic.unit else [],
        [*_too_dense(well), *(_erratic(deep) if deep is not None and deep.unit else ())],
    )


@pk.model
def flag_casing(
    log: pk.Curve, *, well: pk.Well
) -> Annotated[pk.Array, "", pk.quality_check("casing", _SPOILED)]:
    """Flag of a log that was recorded inside casing.

    Casing shows in the header (CBL, CSGL, CBD or CSGD), or in a sonic that reads steel's 57 us/ft; and, at
    the top of a run, in a density correction under -0.15 g/cm3, a density over 2.8 g/cm3 with a neutron over
    0.2, or a resistivity that leaps about. A log is flagged from the start of its run down to the shoe, if
    the run starts there or up to 60 m above. One that comes from higher up is taken to be spliced from an
    earlier run, in open hole.

    Range: steel casing. Cemented casing with none of these signs is missed.
    Source: the slowness of steel; common practice.

    >>> dt = pk.Q([57, 56.8, 57.1, 57, 96, 104, 99, 101], "us/ft")
    >>> pk.Well("A-1", pk.Q(np.arange(8), "m"), {"DT": dt}).models.flag_casing("DT").values
    array([1., 1., 1., 1., 0., 0., 0., 0.])
    """
    samples = SortedLog.of(log)
    mask = np.zeros(len(samples.values), dtype=bool)
    if not log.valid:
        return samples.flag(mask)
    kind = log.family.name if log.family else ""
    if (evidence := _EVIDENCE.get(well)) is None:
        evidence = _EVIDENCE[well] = _evidence(well)
    if kind == "compressional slowness":
        cased = list(_ringing(log, well))
        for top, base in cased:
            mask |= (samples.depth >= top) & (samples.depth <= base)
    else:
        cased = list(evidence.from_sonic)
    cased += evidence.from_header
    if not kind.endswith("slowness"):  # through good cement a sonic reads the rock, whatever the others do
        cased += evidence.from_others
    firsts = [first for first, _ in _runs(samples)] if cased else []
    for top, base in cased:
        starts = np.array([first for first in firsts if top - _LEAD_IN <= samples.depth[first] <= base])
        if starts.size:
            mask[starts[0] : np.searchsorted(samples.depth, base + 1e-6)] = True
    return samples.flag(mask)
