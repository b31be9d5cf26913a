"""Running means and medians, and shifts, against plain loops: on any depths, with nulls and any windows."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import petrokit as pk

WINDOWED = pk.compile("MIDDLE = median(X, W); AVERAGE = smooth(X, W)")


def run(script, depth, values, lengths):
    curves = {"X": pk.Q(values, "mV"), "W": pk.Q(lengths, "m")}
    return script.run(pk.Well("A", pk.Q(depth, "m"), curves)).well


def by_loop(figure, depth, values, lengths):
    result = np.full(len(depth), np.nan)
    for row in np.flatnonzero(~np.isnan(values) & (lengths >= 0)):
        result[row] = figure(
            values[(np.abs(depth - depth[row]) <= lengths[row] / 2 + 1e-7) & ~np.isnan(values)]
        )
    return result


def check(depth, values, lengths):
    well = run(WINDOWED, depth, values, lengths)
    np.testing.assert_array_equal(well["MIDDLE"].values, by_loop(np.median, depth, values, lengths))
    np.testing.assert_allclose(well["AVERAGE"].values, by_loop(np.mean, depth, values, lengths), atol=1e-9)


@settings(max_examples=150, derandomize=True, deadline=None)
@given(
    st.lists(
        st.tuples(
            st.integers(0, 400).map(lambda quarters: quarters / 4),  # in any order, and some repeated
            st.sampled_from([np.nan, 0.0, 1.0]) | st.floats(-1e4, 1e4),
            st.sampled_from([np.nan, -1.0, 0.0, 0.5, 7.0, 30.0, 1e6]),
        ),
        min_size=1,
        max_size=60,
    ),
    st.booleans(),
)
def test_any_depths_nulls_and_windows(rows, has_one_window):
    depth, values, lengths = np.array(rows).T
    check(depth, values, np.full(len(depth), lengths[0]) if has_one_window else lengths)


@pytest.mark.parametrize("length", [1.0, 100.0])
def test_a_log_longer_than_one_batch(length):
    random = np.random.default_rng(0)
    depth = 1000 + np.cumsum(random.choice([0.1, 0.1524, 0.5, 40], 9500, p=[0.4, 0.4, 0.199, 0.001]))
    values = np.where(random.random(9500) < 0.1, np.nan, random.normal(size=9500).cumsum().round(2))
    check(depth[::-1], values, np.full(9500, length))


def test_a_spike_leaves_no_trace_outside_its_own_windows():
    values = np.r_[1e30, np.ones(19_999)]
    well = run(WINDOWED, np.arange(20_000.0), values, np.full(20_000, 15_000.0))
    np.testing.assert_array_equal(well["AVERAGE"].values[7501:], 1)


def test_each_sample_may_have_its_own_shift():
    depth, by = np.arange(6.0), np.array([0, 0.5, 1, np.nan, -1, -2])
    well = run(pk.compile("MOVED = shift(X, W)"), depth, 10 * depth, by)
    np.testing.assert_allclose(well["MOVED"].values, [0, 5, 10, np.nan, 50, np.nan])
