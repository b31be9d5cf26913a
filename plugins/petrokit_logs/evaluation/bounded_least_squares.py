"""Bounded least squares for many depths at once, with the unknowns adding up to one."""

from itertools import product

import numpy as np

import petrokit as pk

_SLACK = 1e-9


def is_solvable(responses: pk.Array) -> bool:
    """Whether these logs, with the volumes adding up to one, tell the components apart."""
    differences = responses[:, 1:] - responses[:, :1]
    return bool(differences.size and np.linalg.matrix_rank(differences, rtol=1e-8) == differences.shape[1])


def solve_bounded(responses: pk.Array, readings: pk.Array, lowest: pk.Array, highest: pk.Array) -> pk.Array:
    """Minimise |responses @ v - reading| for each column of `readings`. Returns a column of v for each.

    At the optimum each unknown is free or at a bound, and for each such pattern the answer is one linear map
    of the readings, the same at every depth. So try the patterns, most free first, and set a depth aside
    as soon as its answer is feasible and no bound is holding it back the wrong way.
    """
    count = responses.shape[1]
    # An upper bound that the others' lower bounds already imply never binds alone.
    capped = highest < 1 - (lowest.sum() - lowest)
    states = [(0, -1, 1) if cap else (0, -1) for cap in capped]
    patterns = sorted((pattern for pattern in product(*states) if 0 in pattern), key=np.count_nonzero)
    found = np.full((count, readings.shape[1]), np.nan)
    waiting = np.arange(readings.shape[1])
    tolerance = _SLACK * np.abs(responses).max() ** 2
    for pattern in map(np.array, patterns):
        free = np.flatnonzero(pattern == 0)
        start = np.select([pattern < 0, pattern > 0], [lowest, highest], 0.0)
        start[free[0]] = 1 - start.sum()
        moves = np.eye(count)[:, free[1:]] - np.eye(count)[:, free[:1]]  # each keeps the sum
        wanted = readings[:, waiting]
        gain = moves @ np.linalg.pinv(responses @ moves)
        volumes = start[:, None] + gain @ (wanted - (responses @ start)[:, None])
        slopes = responses.T @ (responses @ volumes - wanted)
        optimal = (
            (volumes >= lowest[:, None] - _SLACK)
            & (volumes <= highest[:, None] + _SLACK)
            & (pattern[:, None] * (slopes - slopes[free[0]]) <= tolerance)
        ).all(axis=0)
        found[:, waiting[optimal]] = volumes[:, optimal]
        waiting = waiting[~optimal]
        if not waiting.size:
            break
    return np.asarray(np.clip(found, lowest[:, None], highest[:, None]))
