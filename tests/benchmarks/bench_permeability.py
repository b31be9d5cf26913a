"""The T2 inversion of a whole well, beside scipy's non-negative least squares depth by depth."""

import tracemalloc

import numpy as np
from harness import Ratio, best_of
from scipy.optimize import nnls

import petrokit as pk

DEPTHS, ECHOES, BINS = 2000, 1200, 64
TIMES = 0.6 * np.arange(1, ECHOES + 1)  # ms
T2 = np.geomspace(0.6, 3 * TIMES[-1], BINS)
DECAYS = np.exp(-TIMES[:, None] / T2)
PEER = "scipy.optimize.nnls at each depth"


def echoes(depths):
    """Two peaks that vary with depth, under 1 p.u. of noise."""
    random = np.random.default_rng(0)

    def peaks(centres, volumes):
        shape = np.exp(-0.5 * ((np.log10(T2) - random.uniform(*centres, (depths, 1))) / 0.25) ** 2)
        return shape / shape.sum(axis=1, keepdims=True) * random.uniform(*volumes, (depths, 1))

    clean = (peaks((0.4, 1.2), (1, 10)) + peaks((1.7, 2.7), (0, 20))) @ DECAYS.T
    return pk.Curve("ECHO", clean + random.normal(size=clean.shape), "pu", axis=pk.Q(TIMES, "ms"))


def by_nnls(trains, ridges):
    matrix, target = np.vstack([DECAYS, np.eye(BINS)]), np.zeros(ECHOES + BINS)
    solved = []
    for train, ridge in zip(trains, ridges, strict=True):
        np.fill_diagonal(matrix[ECHOES:], np.sqrt(ridge))
        target[:ECHOES] = train
        solved.append(nnls(matrix, target, maxiter=10_000)[0])
    return np.array(solved)


def compared(task, curve, at_most=None, **options):
    ours, fit = best_of(7, lambda: pk.models.t2_inversion(curve, bins=BINS, **options))
    ridges = fit.alpha.values * fit.noise.to("pu").values ** 2
    theirs, expected = best_of(1, lambda: by_nnls(curve.values, ridges))
    np.testing.assert_allclose(fit.distribution.to("pu").values, expected, rtol=0, atol=1e-5)
    return Ratio(f"T2 inversion, 2,000 × 1,200 echoes to 64 bins, {task}", PEER, ours, theirs, at_most)


def working_memory(curve):
    """The most that is allocated beyond the input and the distribution, in MB."""
    tracemalloc.start()
    fit = pk.models.t2_inversion(curve, bins=BINS)
    most = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return (most - fit.distribution.values.nbytes) / 1e6


def run():
    curve, noise = echoes(DEPTHS), pk.Q(1, "pu")
    yield compared("α = 1", curve, 1 / 25, alpha=1, noise=noise)
    yield compared("α = 0.01, far too rough for this noise", curve, alpha=0.01, noise=noise)
    yield compared("automatic α (nnls is given it)", curve)
    tenfold, once = working_memory(echoes(10 * DEPTHS)), working_memory(curve)
    yield Ratio(
        "T2 inversion's working memory, 20,000 depths", "itself, 2,000 depths", tenfold, once, 1.5, "MB"
    )
