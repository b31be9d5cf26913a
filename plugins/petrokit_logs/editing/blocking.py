"""Zones proposed from the logs, for a well that has no tops."""

from typing import Annotated

import attrs
import numpy as np

import petrokit as pk
from petrokit_logs.quality.log_arrays import Length, Rows, SortedLog, as_plotted, numbers
from petrokit_logs.quality.readings import flag_flat, flag_impossible

_USUAL_LOGS = ("GR", "RHOB", "NPHI", "DT")  # not resistivity, which follows the fluid
_MOST_CELLS = 1500  # the search tries every pair of cells
_MOST_ZONES = 40
_WORTHWHILE = 0.015  # of the logs' variance, that one more zone must explain


@attrs.frozen(eq=False, repr=False)
class ProposedZones(pk.Result):
    """`tops` is a table that --tops reads. `number` is each depth's zone, counted from 1 at the top."""

    count: int
    explained: Annotated[pk.Quantity, "v/v"]  # the share of the logs' variance that lies between zones
    tops: pk.Table
    number: Annotated[pk.Curve, ""]


def _standardized(log: pk.Curve) -> pk.Array:
    """The sound readings, with their wildest cut back, at a mean of 0 and a variance of 1."""
    bad = (flag_flat.plain(log) == 1) | (flag_impossible.plain(log) == 1 if log.family else False)
    values = np.where(bad, np.nan, as_plotted(log, numbers(log)))
    if np.isnan(values).all():  # a log that is blocked already is flat throughout
        values = as_plotted(log, log.values)
    values = np.clip(values, *np.nanpercentile(values, [1, 99]))
    return np.asarray((values - np.nanmean(values)) / (np.nanstd(values) or 1))


def _gains(values: pk.Array, edges: Rows) -> pk.Array:
    """[i, j]: the sum of squares that is explained by giving the rows between two edges their own means."""
    gains = np.zeros((len(edges), len(edges)))
    for column in values.T:
        sums, counts = (
            np.r_[0, np.cumsum(part)][edges] for part in (np.nan_to_num(column), ~np.isnan(column))
        )
        gains += (sums - sums[:, None]) ** 2 / np.maximum(counts - counts[:, None], 1)
    return gains


def _best_partitions(gains: pk.Array, most: int) -> list[tuple[float, list[int]]]:
    """For 1, 2, ... zones, the greatest gain and the edges that give it: Fisher's dynamic programming."""
    best, steps = gains[0], [np.zeros(len(gains), dtype=int)]
    found: list[tuple[float, list[int]]] = []
    while len(found) < most and np.isfinite(best[-1]):
        path = [len(gains) - 1]
        for previous in reversed(steps):
            path.append(int(previous[path[-1]]))
        found.append((float(best[-1]), path[::-1]))
        totals = best[:, None] + gains
        best = totals.max(axis=0)
        steps.append(totals.argmax(axis=0))
    return found


def _sharpened(values: pk.Array, rows: list[int], reach: int) -> list[int]:
    """Each boundary moved to the best sample nearby, since the search was on cells of many samples."""
    rows = list(rows)
    for i in range(1, len(rows) - 1):
        tried = np.arange(max(rows[i] - reach, rows[i - 1] + 1), min(rows[i] + reach + 1, rows[i + 1]))
        gains = _gains(values, np.r_[rows[i - 1], tried, rows[i + 1]])
        rows[i] = int(tried[np.argmax(gains[0, 1:-1] + gains[1:-1, -1])])
    return rows


@pk.model
def propose_zones(
    *logs: Annotated[pk.Curve, pk.nullable],
    count: Annotated[int | None, pk.valid(1, 200)] = None,
    thinnest: Length = 10.0,
    well: pk.Well,
) -> ProposedZones:
    """Zones within which the logs vary least, for a well with no tops.

    With no logs given, it uses those of GR, RHOB, NPHI and DT that the well has, less their flat and
    impossible readings. With no `count`, a zone is added while it explains 1.5 % more of their variance.

    Range: these are changes of rock, not of age. The names do not match from well to well.
    Source: Fisher's exact partition of an ordered series by least squares.

    >>> gr = np.repeat([110, 30, 90], 40) + np.random.default_rng(1).normal(0, 5, 120)
    >>> well = pk.Well("A-1", pk.Q(np.arange(1000, 1120), "m"), {"GR": pk.Q(gr, "gAPI")})
    >>> well.models.propose_zones().tops["top"].values
    array([1000. , 1039.5, 1079.5])
    """
    chosen = [log for log in logs or map(well.curves.find, _USUAL_LOGS) if log is not None and log.valid > 1]
    if not chosen:
        raise pk.PetrokitError(
            "There is no log to propose zones from. Name some, as in propose_zones(GR, RT)."
        )
    if any(len(log) != len(well) for log in chosen):
        raise pk.PetrokitError("The logs to propose zones from must be on the depths of the well.")
    samples = SortedLog.of(chosen[0])
    values = np.column_stack([_standardized(log)[samples.order] for log in chosen])
    first, last = np.flatnonzero(~np.isnan(values).all(axis=1))[[0, -1]]
    cell = int(last - first) // _MOST_CELLS + 1
    edges = np.r_[np.arange(first, last + 1, cell), last + 1]
    # A boundary lies halfway between two samples, and the outer ones on the first and last sample.
    boundaries = np.r_[samples.depth[0], (samples.depth[1:] + samples.depth[:-1]) / 2, samples.depth[-1]]
    gains, thickness = _gains(values, edges), boundaries[edges] - boundaries[edges][:, None]
    is_allowed = (thickness >= thinnest - 1e-9) & (thickness > 0)
    is_allowed[0, -1] = True
    partitions = _best_partitions(np.where(is_allowed, gains, -np.inf), count or _MOST_ZONES)
    if count is not None and len(partitions) < count:
        raise pk.PetrokitError(
            f"The logs hold at most {len(partitions)} zones of {thinnest:g} m. Lower count or thinnest."
        )
    total = float(np.nansum(values**2)) or 1.0
    worth = [gain / total - _WORTHWHILE * zones for zones, (gain, _) in enumerate(partitions)]
    gain, path = partitions[-1 if count else int(np.argmax(worth))]
    rows = _sharpened(values, edges[path].tolist(), cell - 1)

    number = np.full(len(well), np.nan)
    number[first : last + 1] = np.repeat(np.arange(1, len(rows)), np.diff(rows))
    depths = pk.Q(boundaries[rows], "m").m_as(well.depth.unit).round(4)
    tops = [
        pk.Curve("zone", [f"Z{zone}" for zone in range(1, len(rows))]),
        pk.Curve("top", depths[:-1], well.depth.unit),
        pk.Curve("base", depths[1:], well.depth.unit),
    ]
    return ProposedZones(
        count=len(rows) - 1,
        explained=pk.Q(gain / total, "v/v"),
        tops=pk.Table(tops),
        number=pk.Curve("ZONE_NUMBER", samples.restored(number), "", depth=well.depth),
    )
