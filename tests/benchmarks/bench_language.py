"""A compiled script, and Monte Carlo, against hand-written numpy and a compiled loop."""

import time
import tracemalloc
from functools import partial
from statistics import NormalDist

import numpy as np
from harness import Ratio, in_turns, peer_module
from interpretation import SCRIPT, STEP, UNITS, assert_same_curves, by_hand, fused_loop, synthetic_well

import petrokit as pk
from petrokit._language.monte_carlo.percentiles import quantiles

DRAWN = {"GR_SHALE": (120, 8), "RHO_MATRIX": (2.65, 0.02), "RW": (0.03, 0.003), "M": (2, 0.1)}


def _equations(numba, rows, turns, repeats, of_numpy, of_numba):
    """The last two are the targets. The time is the wall's, since a long log runs on every core."""
    well, script = synthetic_well(rows), pk.compile(SCRIPT)
    logs = {name: well[name].values for name in UNITS}
    run = script.run(well)
    curves = {name: run.well[name].values for name in run.outputs}
    assert_same_curves(curves, by_hand(logs))
    peers = {("hand-written numpy", of_numpy): lambda: by_hand(logs)}
    if numba:
        fused = partial(numba.njit(fused_loop, error_model="numpy"), *logs.values(), 120.0, 2.65, 0.03, 2.0)
        assert_same_curves(curves, dict(zip(curves, fused(), strict=True)))
        peers["a fused numba loop", of_numba] = fused
    del run, curves
    ours, *times = in_turns(
        turns, repeats, lambda: script.run(well), *peers.values(), clock=time.perf_counter
    )
    for (peer, target), theirs in zip(peers, times, strict=True):
        yield Ratio(f"12 equations, {rows:,} samples", peer, ours, theirs, target)


def _peak(function):
    tracemalloc.start()
    function()
    peak = tracemalloc.get_traced_memory()[1] / 1e6
    tracemalloc.stop()
    return peak


def _monte_carlo():
    well = synthetic_well(5000)
    logs = {name: well[name].values for name in UNITS}
    script = pk.compile(
        SCRIPT + "report NET = thickness(PAY)\nreport HCPT = integral(PHIE - BVW, where = PAY)"
    )
    drawn = {name: f"normal{spread}" for name, spread in DRAWN.items()}

    def ours(samples=1000, curves=()):
        run = script.run(well, drawn, samples=samples, seed=1, curves=curves)
        return [[run[f"{name}.P{level}"].magnitude for name in ("NET", "HCPT")] for level in (10, 50, 90)]

    draws = [
        [NormalDist(*spread).inv_cdf(q) for q in quantiles(name, 1000, 1)] for name, spread in DRAWN.items()
    ]

    def theirs():
        sums = []
        for values in zip(*draws, strict=True):
            curves = by_hand(logs, *values)
            pay = curves["PAY"] == 1
            sums.append((pay.sum() * STEP, (curves["PHIE"] - curves["BVW"])[pay].sum() * STEP))
        return np.percentile(sums, [10, 50, 90], axis=0)

    np.testing.assert_allclose(ours(), theirs(), rtol=1e-9)
    yield Ratio(
        "1,000 Monte Carlo runs, 5,000 samples", "hand-written numpy loop", *in_turns(4, 1, ours, theirs), 1
    )
    peaks = [_peak(lambda samples=samples: ours(samples, ["SW"])) for samples in (5000, 1000)]
    yield Ratio("Peak memory of 5,000 runs with percentile curves", "1,000 runs", *peaks, 1.25, "MB")


def run():
    numba = peer_module("numba", "numba")
    yield from _equations(numba, 30_000, 10, 30, 1.1, 1.3)
    yield from _equations(numba, 3_000_000, 4, 2, 0.75, 1)
    yield from _monte_carlo()
