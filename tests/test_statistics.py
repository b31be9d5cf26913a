"""The shared statistics, against textbook forms and known values."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import signal, stats

import petrokit as pk


def test_rms_of_a_sine_is_its_height_over_root_two():
    assert pk.rms(3 * np.sin(np.linspace(0, 2 * np.pi, 100, endpoint=False))) == pytest.approx(3 / 2**0.5)


def test_r_squared_of_anscombes_first_set():
    x = np.array([10, 8, 13, 9, 11, 14, 6, 4, 12, 7, 5])
    y = np.array([8.04, 6.95, 7.58, 8.81, 8.33, 9.96, 7.24, 4.26, 10.84, 4.82, 5.68])
    line = stats.linregress(x, y)
    assert pk.r_squared(y, line.intercept + line.slope * x) == pytest.approx(line.rvalue**2)
    assert pk.r_squared(y, 3 + x / 2) == pytest.approx(0.67, abs=0.005)
    assert pk.r_squared(y, y + 10) < 0


def test_what_cannot_be_known_is_null():
    figures = [pk.rms([]), pk.rms([1, np.nan]), pk.r_squared([], []), pk.r_squared([1, np.nan], [1, 2])]
    assert np.isnan([*figures, pk.r_squared([0.3, 0.1 + 0.2], [1, 2])]).all()


@settings(max_examples=40, deadline=None, derandomize=True)
@given(count=st.integers(1, 30), lags=st.integers(0, 40))
def test_newey_west_is_the_sum_over_lags_with_bartletts_weights(count, lags):
    influence = np.random.default_rng(count).normal(size=(count, 2))
    apart = np.abs(np.subtract.outer(np.arange(count), np.arange(count)))
    covariance = influence.T @ np.maximum(1 - apart / (lags + 1), 0) @ influence
    assert pk.newey_west_variance(influence, lags) == pytest.approx(np.diag(covariance))


def test_newey_west_finds_the_variance_of_the_mean_of_a_smooth_log():
    count, correlation = 100_000, 0.7
    log = signal.lfilter([1], [1, -correlation], np.random.default_rng(0).normal(size=count))
    found = pk.newey_west_variance(
        (log - log.mean())[:, None] / count, pk.newey_west_lags(correlation, count)
    )
    assert found[0] == pytest.approx(1 / (1 - correlation) ** 2 / count, rel=0.12)


@pytest.mark.parametrize(
    ("correlation", "count", "lags"), [(0, 500, 0), (0.5, 128, 6), (0.99, 40, 10), (1, 9, 2)]
)
def test_lags(correlation, count, lags):
    assert pk.newey_west_lags(correlation, count) == lags


def log_at(depths, unit):
    return pk.Curve("GR", np.arange(len(depths)), "gAPI", depth=pk.Curve("DEPT", depths, unit))


def test_same_depths():
    log = log_at([304.8, 609.6, np.nan], "m")
    assert pk.same_depths(log, log_at([1000, 2000, np.nan], "ft"))
    assert not pk.same_depths(log, log_at([304.8, 609.6, np.nan], "ft"))
    assert not pk.same_depths(log, log_at([304.8, 609.601, np.nan], "m"))
    assert not pk.same_depths(log, log_at([304.8], "m"))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: pk.rms(pk.Q([1, 2], "%")), "plain numbers"),
        (lambda: pk.r_squared(log_at([1, 2], "m"), [1, 2]), "plain numbers"),
        (lambda: pk.r_squared([1, 2], [[1], [2]]), "one prediction for each"),
        (lambda: pk.newey_west_lags(np.nan, 10), "between -1 and 1"),
        (lambda: pk.newey_west_variance([1, 2], 1), "samples by coefficients"),
        (lambda: pk.newey_west_variance([[1], [2]], -1), "whole number of lags"),
        (lambda: pk.same_depths(log_at([1], "m"), pk.Curve("RT", [1], "ohm.m")), "RT has no depths"),
        (lambda: pk.same_depths([1], [1]), "two curves"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(pk.PetrokitError, match=message):
        call()
