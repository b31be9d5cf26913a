"""Rebuilding a bad stretch of one log from other logs."""

from typing import Annotated

import numpy as np

import petrokit as pk
from petrokit_logs.editing.repairs import Condition, Edited, edited, from_plotted, is_set
from petrokit_logs.quality.log_arrays import Length, SortedLog, as_plotted, numbers, stretches

_SAMPLES_PER_LOG = 20  # the fewest good samples for each coefficient of a fit
_WILD = 3.5  # robust standard deviations; a sample further from the fit is left out of the next


def _predicted(known: pk.Array, target: pk.Array, wanted: pk.Array) -> tuple[pk.Array, float]:
    """The target at the rows `wanted`, by least squares on the rows `known`; and the fit's R²."""
    middle, spread = known.mean(axis=0), np.where(known.std(axis=0) > 0, known.std(axis=0), 1)
    design, new = (np.c_[np.ones(len(rows)), (rows - middle) / spread] for rows in (known, wanted))
    keep = np.ones(len(target), dtype=bool)
    for _ in range(2):
        coefficients = np.linalg.lstsq(design[keep], target[keep], rcond=1e-8)[0]
        misfit = np.abs(target - design @ coefficients)
        keep = misfit <= _WILD * 1.4826 * np.median(misfit) + 1e-12
    r2 = 1 - np.mean(misfit**2) / target.var() if target.var() > 0 else 0.0
    # A straight line is not trusted beyond what the log has shown.
    return np.clip(new @ coefficients, target.min(), target.max()), float(r2)


@pk.model
def patch(
    log: Annotated[pk.Curve, pk.nullable],
    bad: Condition,
    *others: Annotated[pk.Curve, pk.nullable],
    reach: Length = 50.0,
    least_r2: Annotated[float, "", pk.valid(0, 1)] = 0.3,
) -> Edited:
    """The log with each bad stretch rebuilt from other logs. No other sample changes.

    Each stretch has its own linear regression, on the good samples within `reach` above and below it.
    Resistivities enter as logarithms, and a log that is null over a tenth of the stretch is left out. Where
    the fit explains less than `least_r2` of the variance, the stretch is null, and a warning says so.

    Range: the other logs must be sound in the stretch, and the rock like that around it. The result is an
    estimate, with less contrast than the log had.
    Source: least squares.

    >>> dt, bad = 70 + 30 * np.random.default_rng(1).random(100), np.arange(100) // 5 == 10
    >>> logs = {"DT": pk.Q(dt, "us/ft"), "RHOB": pk.Q(np.where(bad, 1.5, 3.2 - dt / 100), "g/cm3")}
    >>> well = pk.Well("A-1", pk.Q(np.arange(100), "ft"), logs)
    >>> bool(np.allclose(pk.models.patch(well["RHOB"], bad, well["DT"]).values, 3.2 - dt / 100))
    True
    """
    if not others:
        raise pk.PetrokitError(f"patch needs the logs to rebuild {log.name} from: patch(RHOB, BAD, DT, GR).")
    if any(len(other) != len(log) for other in others):
        raise pk.PetrokitError(
            f"The logs that patch {log.name} must be on its depths. Take all from one well."
        )
    samples = SortedLog.of(log)
    flagged, target = is_set(bad, log)[samples.order], as_plotted(log, samples.values)
    logs = np.column_stack([as_plotted(other, numbers(other))[samples.order] for other in others])
    values, good = np.where(flagged, np.nan, samples.values), ~flagged & ~np.isnan(target)
    for start, stop in zip(*stretches(flagged), strict=True):
        near = slice(
            *np.searchsorted(samples.depth, [samples.depth[start] - reach, samples.depth[stop - 1] + reach])
        )
        usable = np.isnan(logs[start:stop]).mean(axis=0) <= 0.1
        rows = good[near] & ~np.isnan(logs[near][:, usable]).any(axis=1)
        if usable.any() and rows.sum() >= _SAMPLES_PER_LOG * (usable.sum() + 1):
            estimate, r2 = _predicted(
                logs[near][rows][:, usable], target[near][rows], logs[start:stop, usable]
            )
            if r2 >= least_r2:
                values[start:stop] = from_plotted(log, estimate)
    if left := int(np.count_nonzero(flagged & np.isnan(values) & ~np.isnan(samples.values))):
        pk.warn(
            f"patch: {left:,} of the {flagged.sum():,} bad samples of {log.name} are now null, since the "
            "other logs are missing there or do not predict it. Give other logs, or change reach or least_r2."
        )
    return edited(log, samples.restored(values))
