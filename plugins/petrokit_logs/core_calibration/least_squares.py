"""Ordinary least squares, with errors that allow for neighbouring samples being alike."""

import attrs
import numpy as np

import petrokit as pk

FOLDS = 5


@attrs.frozen(eq=False)
class Line:
    terms: pk.Array  # the constant, then one for each log
    errors: pk.Array
    fitted: pk.Array
    held_out: pk.Array  # each point as predicted by a fit that left its block out


def solve(x: pk.Array, y: pk.Array) -> pk.Array:
    """The constant and the slopes. A log that does not vary gets a slope of zero."""
    centre, spread = x.mean(axis=0), np.ptp(x, axis=0)
    spread = np.where(spread > 1e-12 * np.abs(centre), spread, np.inf)
    slopes = np.linalg.lstsq((x - centre) / spread, y - y.mean())[0] / spread
    return np.asarray(np.r_[y.mean() - centre @ slopes, slopes])


def is_determined(x: pk.Array) -> bool:
    """Whether there are points to spare, and each log says something that the others do not."""
    if len(x) < x.shape[1] + 3 or (np.ptp(x, axis=0) <= 1e-9 * np.abs(x).max(axis=0)).any():
        return False
    strengths = np.linalg.svd((x - x.mean(axis=0)) / x.std(axis=0), compute_uv=False)
    return bool(strengths[-1] > 1e-7 * strengths[0])


def regress(x: pk.Array, y: pk.Array) -> Line:
    """Fit points that are in depth order."""
    terms = solve(x, y)
    fitted = terms[0] + x @ terms[1:]
    # Whole blocks are held out: a random split would leave each point's near-twin in the fit.
    held_out = np.empty(len(y))
    for block in np.array_split(np.arange(len(y)), len(y) if len(y) < 2 * FOLDS else FOLDS):
        others = solve(np.delete(x, block, axis=0), np.delete(y, block))
        held_out[block] = others[0] + x[block] @ others[1:]
    return Line(terms, _standard_errors(x, y - fitted), fitted, held_out)


def _standard_errors(x: pk.Array, residuals: pk.Array) -> pk.Array:
    """The textbook errors; or, where successive residuals are correlated, the larger of two wider ones.

    One takes the correlation to fade geometrically. Newey and West's assumes no shape, but runs low.
    """
    count, spread = len(x), np.r_[1, x.std(axis=0)]
    influence = np.linalg.pinv(np.column_stack([np.ones(count), x]) / spread).T / spread
    squares = residuals @ residuals
    scatter = squares / (count - len(spread))
    variance = scatter * (influence**2).sum(axis=0)
    alike = min(float(residuals[1:] @ residuals[:-1] / squares), 0.99) if squares else 0.0
    if alike > 2 / np.sqrt(count):
        lagged = np.fft.irfft(np.abs(np.fft.rfft(influence, 2 * count, axis=0)) ** 2, axis=0)[1:count]
        variance = variance + 2 * scatter * np.maximum(alike ** np.arange(1, count) @ lagged, 0)
        lags = pk.newey_west_lags(alike, count)
        variance = np.maximum(variance, pk.newey_west_variance(influence * residuals[:, None], lags))
    return np.asarray(np.sqrt(variance))
