"""Least squares on log k with coefficients held, a choice among cut-offs, and leave-one-out errors."""

import attrs
import numpy as np

import petrokit as pk


@attrs.frozen(eq=False)
class Regression:
    choice: int  # which of the designs fitted best
    coefficients: pk.Array  # log10 a, b, c
    errors: pk.Array  # zero where held
    residuals: pk.Array
    cv_rmse: float
    rmse_by_choice: pk.Array


def regress(designs: pk.Array, log_k: pk.Array, held: pk.Array) -> Regression | None:
    """Fit each design (choices × plugs × terms), and keep the best. `held` is NaN for a free coefficient.

    The choice is made again without each plug in turn, so that `cv_rmse` pays for it. None means that
    the plugs cannot tell the free coefficients apart.
    """
    free = np.isnan(held)
    targets = log_k - designs[:, :, ~free] @ held[~free]
    left, singular, right = np.linalg.svd(designs[:, :, free], full_matrices=False)
    leverage = (left**2).sum(axis=2)
    sound = np.all(singular > 1e-8 * singular[:, :1], axis=1) & np.all(leverage < 1 - 1e-8, axis=1)
    if not sound.any():
        return None
    projected = np.einsum("cpt,cp->ct", left, targets)
    residuals = targets - np.einsum("cpt,ct->cp", left, projected)
    squares = np.where(sound, (residuals**2).sum(axis=1), np.nan)
    best = int(np.nanargmin(squares))

    unseen = residuals / (1 - leverage)
    best_without = np.nanargmin(squares[:, None] - residuals * unseen, axis=0)
    inverse = right[best].T / singular[best]
    coefficients, errors = held.copy(), np.zeros(len(held))
    coefficients[free] = inverse @ projected[best]
    errors[free] = np.sqrt(squares[best] / (len(log_k) - free.sum()) * (inverse**2).sum(axis=1))
    cv_rmse = pk.rms(unseen[best_without, np.arange(len(log_k))])
    return Regression(best, coefficients, errors, residuals[best], cv_rmse, np.sqrt(squares / len(log_k)))
