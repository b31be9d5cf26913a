"""Bringing core and logs to the same depths and the same resolution."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Annotated, Literal

import attrs
import numpy as np

import petrokit as pk
from petrokit_logs.core_calibration.least_squares import solve
from petrokit_logs.interpolation import DEPTH_TOLERANCE, Sampler, in_working_unit, metres

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Mean = Literal["arithmetic", "geometric", "harmonic"]
Shift = Annotated[float, "m"]
Window = Annotated[float, "m", pk.valid(0.001)]
MaxShift = Annotated[float, "m", pk.valid(0.01, 100)]

_SHIFT_STEP = 0.02  # m
_MAX_TRIALS = 250  # on each side
_MAX_POINTS = 5000  # more would slow the search without moving its answer


def positive_only(name: str, values: pk.Array) -> pk.Array:
    """The values that have a logarithm. The rest become null, with a warning."""
    if count := int(np.count_nonzero(values <= 0)):
        pk.warn(f"{name} is zero or negative at {count:,} of its points, which are left out.")
    return np.where(values > 0, values, np.nan)


def _averaged(curve: pk.Curve, mean: Mean, average: Callable[[pk.Array], pk.Array]) -> pk.Array:
    if mean == "arithmetic":
        return average(curve.values)
    values = positive_only(curve.name, curve.values)
    return np.exp(average(np.log(values))) if mean == "geometric" else 1 / average(1 / values)


@pk.model
def match_depths(
    log: pk.Curve,
    points: Annotated[pk.Curve, pk.nullable],
    *,
    shift: Shift = 0.0,
    window: Window | None = None,
    mean: Mean = "arithmetic",
) -> pk.Curve:
    """A log read at the depths of core plugs, or of any other curve.

    `shift` is added to the points' depths to reach log depth. The log is interpolated there, or averaged over
    `window`; text takes the nearest sample. The result has one row for each point.

    Range: null beyond the log, in its gaps, and where less than half of a window is logged.
    Source: linear interpolation.

    >>> well = pk.Well("A", pk.Q([100, 101, 102], "m"), {"GR": pk.Q([20, 40, 80], "gAPI")})
    >>> core = pk.Table({"CPOR": pk.Q([21, 12], "%")}, depth=pk.Q([100, 101], "m"))
    >>> pk.models.match_depths(well["GR"], core["CPOR"], shift=pk.Q("0.5 m")).values
    array([30., 60.])
    """
    depth, at = metres(log), metres(points) + shift
    if log.is_text:
        values = Sampler(depth, log.values).nearest(at)
    else:
        values = _averaged(log, mean, lambda values: Sampler(depth, values).at(at, window))
    return pk.Curve(log.name, values, log.unit, family=log.family, depth=points.depth, axis=log.axis)


@pk.model
def upscale(
    points: pk.Curve, log: pk.Curve, *, window: Window, shift: Shift = 0.0, mean: Mean = "arithmetic"
) -> pk.Curve:
    """Core or other point data as a running mean on a log's depths.

    At each depth of `log`, the mean of the points that lie within half a `window` once `shift` is added to
    their depths. A point on the window's edge counts half.

    Range: null where the window holds no point.
    Source: a boxcar filter.

    >>> well = pk.Well("A", pk.Q([100, 101], "m"), {"GR": pk.Q([20, 40], "gAPI")})
    >>> core = pk.Table({"CPERM": pk.Q([10, 1000], "mD")}, depth=pk.Q([99.9, 100.2], "m"))
    >>> pk.models.upscale(core["CPERM"], well["GR"], window=pk.Q("1 m"), mean="geometric").values
    array([100.,  nan])
    """
    if points.is_text or points.values.ndim > 1:
        raise pk.PetrokitError(f"{points.name} cannot be averaged: it needs one number a depth.")
    depth, at = metres(points) + shift, metres(log)

    def running_mean(values: pk.Array) -> pk.Array:
        rows = np.flatnonzero(~np.isnan(values + depth))
        rows = rows[np.argsort(depth[rows])]
        sums = np.r_[0, np.cumsum(values[rows])]
        total, count = np.zeros(len(at)), np.zeros(len(at))
        for half in (window / 2 - DEPTH_TOLERANCE, window / 2 + DEPTH_TOLERANCE):
            first, last = np.searchsorted(depth[rows], [at - half, at + half])
            total, count = total + sums[last] - sums[first], count + last - first
        return total / np.where(count > 0, count, np.nan)

    values = _averaged(points, mean, running_mean)
    return pk.Curve(points.name, values, points.unit, family=points.family, depth=log.depth)


@attrs.frozen(eq=False, repr=False)
class DepthShift(pk.Result):
    """`shift` is to be added to the points' depths. `r2_before` is the agreement with no shift."""

    shift: Annotated[pk.Quantity, "m"]
    r2: float
    r2_before: float
    _trials: pk.Array
    _scores: pk.Array

    def draw(self, figure: "Figure") -> None:
        figure.set_size_inches(9, 3.5)
        axes = figure.add_subplot()
        axes.plot(self._trials, self._scores)
        axes.axvline(self.shift.magnitude, color="C1", label=f"best: {self.shift:+.2f}")
        axes.set(xlabel="Shift added to the points' depths [m]", ylabel="R² against the logs", ylim=(0, 1))
        axes.legend()


def best_shift(
    depth: pk.Array, target: pk.Array, logs: Sequence[Sampler], reach: float, *, falling: bool = False
) -> DepthShift:
    """Try each shift within `reach`, and keep the one at which the logs best explain the target.

    With `falling`, the target is known to fall as the logs rise, and a shift that says otherwise scores zero.
    """
    rows = np.flatnonzero(~np.isnan(depth + target))
    rows = rows[:: len(rows) // _MAX_POINTS + 1]
    side = min(max(round(reach / _SHIFT_STEP), 1), _MAX_TRIALS)
    trials = np.linspace(-reach, reach, 2 * side + 1).round(9)
    scores, counts = np.full(len(trials), np.nan), np.zeros(len(trials))
    for i, trial in enumerate(trials):
        x = np.column_stack([log.at(depth[rows] + trial) for log in logs])
        known = ~np.isnan(x).any(axis=1)
        counts[i], y = known.sum(), target[rows][known]
        if counts[i] >= len(logs) + 4:
            terms = solve(x[known], y)
            scores[i] = pk.r_squared(y, terms[0] + x[known] @ terms[1:])
            if falling and (terms[1:] > 0).any():
                scores[i] = 0
    before = float(scores[side])
    scores[counts < 0.8 * counts.max()] = np.nan  # sliding points off the log must not win
    if np.isnan(scores).all():
        raise pk.PetrokitError(
            f"No depth shift can be found: that needs {len(logs) + 4} points that vary and lie on the logs, "
            f"and there are {counts.max():.0f}. Check the depths and their unit."
        )
    best = int(np.nanargmax(scores))
    # Among so many trials, unrelated logs reach this R² about once in a hundred searches.
    _warn_of_doubtful_shift(trials, scores, best, (12 + 3 * len(logs)) / counts[best])
    return DepthShift(pk.Q(trials[best] + 0, "m"), float(scores[best]), before, trials, scores)


def _warn_of_doubtful_shift(trials: pk.Array, scores: pk.Array, best: int, by_chance: float) -> None:
    found = f"The best depth shift, {trials[best]:+.2f} m,"
    peaks = 1 + np.flatnonzero((scores[1:-1] > scores[:-2]) & (scores[1:-1] > scores[2:]))
    rivals = peaks[(np.abs(trials[peaks] - trials[best]) > 0.5) & (scores[peaks] > 0.9 * scores[best])]
    if best in (0, len(trials) - 1):
        pk.warn(f"{found} is at the limit of the search. Raise max_shift, or give the shift.")
    elif scores[best] < max(0.1, min(by_chance, 0.9)):
        pk.warn(f"{found} gives R² of only {scores[best]:.2f}, which may be chance. Check it on a plot.")
    elif rivals.size:
        pk.warn(f"{found} is hardly better than {trials[rivals[0]]:+.2f} m. Check it on a plot.")


@pk.model(pooled=False)
def find_shift(
    points: pk.Curve, *logs: pk.Curve, max_shift: MaxShift = 3.0, logarithmic: bool = False
) -> DepthShift:
    """The bulk depth shift that best lines core up with logs.

    It tries shifts 2 cm apart (coarser beyond 5 m) and keeps the one with the highest R² in a linear
    regression of the points, or of their logarithm, on the logs. It warns of a best shift that is weak,
    has a rival, or lies at the limit.

    Range: one shift for all points, with no stretch. Shift separate core runs separately.
    Source: cross-correlation.

    >>> depth = np.arange(100, 120, 0.1)
    >>> well = pk.Well("A", pk.Q(depth, "m"), {"X": np.sin(depth)})
    >>> core = pk.Table({"Y": np.sin(depth[30:-30] + 0.4)}, depth=pk.Q(depth[30:-30], "m"))
    >>> pk.models.find_shift(core["Y"], well["X"], max_shift=pk.Q("1 m")).shift
    <0.4 m>
    """
    if not logs:
        raise pk.PetrokitError("find_shift needs at least one log after the points.")
    values = in_working_unit(points).values
    target = np.log10(positive_only(points.name, values)) if logarithmic else values
    samplers = [Sampler(metres(log), in_working_unit(log).values) for log in logs]
    return best_shift(metres(points), target, samplers, max_shift)
