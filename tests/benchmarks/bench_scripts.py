"""The running median and quicklook on Volve 15/9-F-12, against pandas and against themselves."""

import itertools
import tempfile
import time
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from harness import PUBLIC_DATA, Ratio, has_public_data, in_turns, python_command

import petrokit as pk

LOGS, TOPS = PUBLIC_DATA / "volve" / "F12_logs.las", PUBLIC_DATA / "volve" / "picks.dat"
WIDTH = 657  # samples in 100 m
PANDAS = f"`pandas.Series.rolling({WIDTH}).median()`"


def _medians(well, by_pandas):
    narrow, wide = (pk.compile(f"X = median(GR, {metres} [m])") for metres in (100, 1000))
    # pandas puts each result at its window's end, and gives none where the window is short or has a null.
    expected = by_pandas().shift(-(WIDTH // 2)).to_numpy()
    known = ~np.isnan(expected)
    np.testing.assert_array_equal(narrow.run(well).well["X"].values[known], expected[known])

    rows, random = len(well), np.random.default_rng(0)
    uneven = pk.Well("uneven", pk.Q(np.cumsum(random.uniform(0.05, 0.2548, rows)), "m"), [_log(well, rows)])
    long = pk.Well("long", pk.Q(0.1524 * np.arange(10 * rows), "m"), [_log(well, 10 * rows)])
    runs = [partial(narrow.run, each) for each in (well, uneven, long)]
    ours, on_uneven, on_long, with_wide, theirs = in_turns(10, 2, *runs, partial(wide.run, well), by_pandas)
    yield Ratio("Running median over 100 m, F-12", PANDAS, ours, theirs, 1.5)
    yield Ratio("The same on uneven depths", PANDAS, on_uneven, theirs, 1.5)
    yield Ratio("The same over 1,000 m", "100 m", with_wide, ours, np.log(10 * WIDTH) / np.log(WIDTH))
    yield Ratio(
        "The same on ten times the rows", "F-12", on_long, ours, 10 * np.log(10 * rows) / np.log(rows)
    )


def _log(well, rows):
    return pk.Curve("GR", np.resize(well["GR"].values, rows), "gAPI")


def _quicklook(well, by_pandas):
    script, cache = pk.compile("quicklook"), pk.RunCache()
    first, second = ({"SW_CUTOFF": value} for value in (0.5, 0.6))
    script.run(well, first, cache=cache)
    again, fresh = script.run(well, second, cache=cache), script.run(well, second)
    assert repr(again.report) == repr(fresh.report) != repr(script.run(well, first).report)

    full, theirs = in_turns(10, 2, lambda: script.run(well), by_pandas)
    yield Ratio("`quicklook` on F-12, compiled", PANDAS, full, theirs, 8)

    # A value that the script has not met must be checked, so a full run with it pays for a check too.
    new = ({"SW_CUTOFF": 0.4 + n / 1000} for n in itertools.count())
    unchecked = [pk.compile("quicklook") for _ in range(10)]
    changed, afresh = in_turns(
        10,
        1,
        lambda: script.run(well, next(new), cache=cache),
        partial(_run_next, iter(unchecked), well, new),
    )
    yield Ratio("After a change to a cut-off", "a full run with that value", changed, afresh, 1 / 3)
    yield Ratio("The same", "a full run that needs no check", changed, full)
    met = itertools.cycle([first, second])
    (back,) = in_turns(10, 2, lambda: script.run(well, next(met), cache=cache))
    yield Ratio(
        "After a change back to an earlier cut-off", "a full run that needs no check", back, full, 1 / 3
    )


def _run_next(scripts, well, parameters):
    return next(scripts).run(well, next(parameters))


def _command():
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder, "out")
        arguments = ("run", "quicklook", LOGS, "--tops", TOPS, "-o", out, "--force")
        ours = python_command(folder, "-m", "petrokit", *arguments)
        theirs = python_command(folder, "-c", "import matplotlib.pyplot")
        times = in_turns(5, 1, ours, theirs, clock=time.perf_counter)
        assert any(out.glob("*.html"))
    yield Ratio(
        "`petrokit run quicklook` on F-12, with its report", "`import matplotlib.pyplot`", *times, 3.5
    )


def run():
    if has_public_data("the running median and quicklook"):
        well = pk.read(LOGS, tops=TOPS)
        series = pd.Series(well["GR"].values)

        def by_pandas():
            return series.rolling(WIDTH).median()

        yield from _medians(well, by_pandas)
        yield from _quicklook(well, by_pandas)
        yield from _command()
