"""Figures that say how well a fit went, for any plugin. All take plain arrays, as a model's body has them."""

import numpy as np
import numpy.typing as npt

from petrokit._base.errors import PetrokitError

_Floats = npt.NDArray[np.float64]


def _plain(values: npt.ArrayLike, function: str) -> _Floats:
    # numpy would drop the unit, and percent would then be compared with fractions.
    if hasattr(values, "unit") or hasattr(values, "units"):
        raise PetrokitError(
            f"{function} takes plain numbers. Give curve.to(unit).values, or quantity.m_as(unit)."
        )
    return np.asarray(values, dtype=float)


def rms(values: npt.ArrayLike) -> float:
    """The root mean square: of residuals, the RMSE. Null if there are no values, or if any is null.

    >>> pk.rms([1, -7])
    5.0
    """
    values = _plain(values, "rms")
    return float(np.sqrt(np.mean(values**2))) if values.size else np.nan


def r_squared(measured: npt.ArrayLike, predicted: npt.ArrayLike) -> float:
    """The share of the variance of `measured` that `predicted` explains.

    It is not the squared correlation: a bias lowers it, and it is negative where the mean would do better.
    Null if `measured` is empty or constant, or if any value is null.

    >>> round(pk.r_squared([1, 2, 3], [1, 2, 4]), 2)
    0.5
    """
    measured, predicted = _plain(measured, "r_squared"), _plain(predicted, "r_squared")
    if measured.shape != predicted.shape:
        raise PetrokitError(
            f"r_squared needs one prediction for each measurement, but their shapes are {predicted.shape} "
            f"and {measured.shape}."
        )
    varies = measured.size and np.ptp(measured) > 1e-12 * np.abs(measured).max()  # by more than rounding
    return 1 - (rms(measured - predicted) / float(measured.std())) ** 2 if varies else np.nan


def newey_west_lags(correlation: float, count: int) -> int:
    """How many neighbours `newey_west_variance` should allow for, in a fit to `count` samples.

    `correlation` is that of each residual with the next. The rule is Andrews's (1991) for Bartlett's
    weights, held to a quarter of the samples, since a longer window makes the variance run low.

    >>> pk.newey_west_lags(0.5, 1000)
    13
    """
    if not -1 <= correlation <= 1:
        raise PetrokitError(f"A correlation lies between -1 and 1, but newey_west_lags got {correlation}.")
    if abs(correlation) == 1:
        return count // 4
    persistence = 4 * correlation**2 / (1 - correlation**2) ** 2
    return int(min(1.1447 * (persistence * count) ** (1 / 3), count / 4))


def newey_west_variance(influence: npt.ArrayLike, lags: int) -> _Floats:
    """The variance of each fitted coefficient where neighbouring samples err alike, as on a log.

    `influence` has a row for each sample, in depth order, and a column for each coefficient: how far that
    sample's residual moves that coefficient. For least squares it is `pinv(design).T * residuals[:, None]`,
    with the Jacobian as the design of a nonlinear fit. Samples up to `lags` apart may be correlated; 0
    gives White's variance. This is the estimate of Newey and West (1987) with no correction for small
    samples. It runs low on short logs, so report the textbook error where that is larger.

    >>> design = np.column_stack([np.ones(6), np.arange(6)])
    >>> log = np.array([0.0, 2, 3, 2, 3, 6])
    >>> residuals = log - design @ np.linalg.lstsq(design, log)[0]
    >>> np.sqrt(pk.newey_west_variance(np.linalg.pinv(design).T * residuals[:, None], lags=1)).round(2)
    array([0.4 , 0.16])
    """
    influence = _plain(influence, "newey_west_variance")
    if influence.ndim != 2 or lags < 0 or lags != int(lags):
        raise PetrokitError(
            "newey_west_variance needs an array of samples by coefficients, and a whole number of lags "
            f"from 0 up, but got the shape {influence.shape} and {lags} lags."
        )
    # Two samples k apart share (window - k) of the windows that slide over the log, which is Bartlett's
    # weight. So the squares of the windows' totals give the sum over all lags in one pass.
    window = int(lags) + 1
    running = np.cumsum(np.pad(influence, ((window, window), (0, 0))), axis=0)
    return np.asarray(((running[window:] - running[:-window]) ** 2).sum(axis=0) / window)
