"""Straight lines through a record, and the search for the part of a record that is straight."""

import attrs
import numpy as np

import petrokit as pk
from petrokit_permeability.arguments import Flags

FEWEST_POINTS = 8
_CELLS_A_DECADE = 10
_MOST_CELLS = 80
_FEWEST_CELLS = 5  # half a decade
_BEND = 0.02  # the change of slope across a window that still counts as straight
_WAVINESS = 0.002  # of the pressure's change across the window
_HIDDEN_BEND = 0.12  # noise must not be able to hide more, or the start of storage would pass for a line
_LONGEST_HUMP, _FLATTER = 18, 0.6  # cells, and the ratio of slopes
_MARGIN = 0.25  # of the window, dropped at an end where the record curves away


@attrs.frozen
class Line:
    slope: float
    intercept: float
    slope_error: float
    rmse: float
    r2: float


def fit_line(x: pk.Array, y: pk.Array) -> Line:
    dx, dy = x - x.mean(), y - y.mean()
    slope = dx @ dy / (dx @ dx)
    residuals = dy - slope * dx
    return Line(
        slope=float(slope),
        intercept=float(y.mean() - slope * x.mean()),
        slope_error=float(np.sqrt((residuals**2).sum() / (len(x) - 2) / (dx @ dx))),
        rmse=pk.rms(residuals),
        r2=pk.r_squared(dy, slope * dx),
    )


def allowing_for_storage(line: Line, time: pk.Array, x: pk.Array, y: pk.Array) -> Line:
    """The same line, with an error that covers a tail of wellbore storage hidden in the noise.

    That tail fades as 1/t. The error is how far a fit with such a term moves the slope, or that fit's own.
    """
    design = np.column_stack([np.ones(len(x)), x - x.mean(), time[0] / time])
    inverse = np.linalg.pinv(design)
    terms = inverse @ (y - y.mean())
    scatter = np.sum((y - y.mean() - design @ terms) ** 2) / (len(x) - 3)
    moved = np.hypot(terms[1] - line.slope, line.slope_error)
    return attrs.evolve(line, slope_error=float(max(moved, np.sqrt(scatter * inverse[1] @ inverse[1]))))


def _gauge_noise(x: pk.Array, y: pk.Array) -> float:
    """From how far each reading is off the line between its neighbours."""
    share = (x[1:-1] - x[:-2]) / (x[2:] - x[:-2])
    off = (y[1:-1] - (1 - share) * y[:-2] - share * y[2:]) / np.sqrt(1 + share**2 + (1 - share) ** 2)
    steps = np.abs(np.diff(y))
    # A gauge that repeats its readings is showing its resolution.
    rounding = steps[steps > 0].min() / 2 if 0 < np.mean(steps == 0) < 1 else 0.0
    return float(max(1.4826 * np.median(np.abs(off)), rounding))


def straight_part(time: pk.Array, x: pk.Array, y: pk.Array) -> Flags | None:
    """The readings in the longest stretch of log time over which y is straight in x, within its noise."""
    decades = np.log10(time / time[0])
    cell = (decades * min(_CELLS_A_DECADE, _MOST_CELLS / decades[-1])).astype(int)
    labels, member, counts = np.unique(cell, return_inverse=True, return_counts=True)
    cell_x, cell_y = np.bincount(member, x) / counts, np.bincount(member, y) / counts
    error = (_gauge_noise(x, y) + 1e-9 * np.ptp(y) + 1e-300) / np.sqrt(counts)
    windows = [
        (first, last)
        for first in range(len(labels))
        for last in range(first + _FEWEST_CELLS, len(labels) + 1)
    ]
    # Of two as long, the later is the further from wellbore storage.
    for first, last in sorted(windows, key=lambda w: (labels[w[0]] - labels[w[1] - 1], -w[0])):
        part = slice(first, last)
        if counts[part].sum() >= FEWEST_POINTS and _is_straight(cell_x[part], cell_y[part], error[part]):
            if _is_hump(cell_x, cell_y, first, last):
                continue
            # The longest window ends where the curve is only just lost in the noise, which biases its slope.
            margin = round(_MARGIN * (last - first))
            start = first + margin if first > 0 else first
            end = last - margin if last < len(labels) else last
            inner = (member >= start) & (member < end)
            inside: Flags = inner if inner.sum() >= FEWEST_POINTS else (member >= first) & (member < last)
            return inside
    return None


def _is_hump(x: pk.Array, y: pk.Array, first: int, last: int) -> bool:
    """Whether this is the steepest part of wellbore storage: straight for a while, and then much flatter."""
    if last - first > _LONGEST_HUMP or len(x) - last < 3:
        return False
    return fit_line(x[last:], y[last:]).slope / fit_line(x[first:last], y[first:last]).slope < _FLATTER


def _is_straight(x: pk.Array, y: pk.Array, error: pk.Array) -> bool:
    scaled = (2 * x - x[0] - x[-1]) / (x[-1] - x[0])
    weight = error.min() / error
    basis, triangle = np.linalg.qr(np.vander(scaled, 3, increasing=True) * weight[:, None])
    weighted = (y - y.mean()) * weight
    parts = basis.T @ weighted
    slope, bend = np.abs(parts[1:] / np.diag(triangle)[1:])
    bend_error = error.min() / abs(triangle[2, 2])
    off = np.abs(weighted - basis[:, :2] @ parts[:2]) / weight
    return bool(
        bend_error < _HIDDEN_BEND * slope / 4
        and bend <= max(_BEND * slope / 4, 2 * bend_error)
        and np.all(off <= 3.5 * error + _WAVINESS * 2 * slope)
    )
