import pickle
import tracemalloc

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import nnls

import petrokit as pk
from petrokit_permeability.nmr import nonnegative_ridge as solver

M = pk.models
T2 = np.geomspace(1, 2000, 48)
TIMES = np.arange(1.0, 601)
TE = pk.Q(1, "ms")


def peak(centre, width=0.25):
    shape = np.exp(-0.5 * (np.log10(T2 / centre) / width) ** 2)
    return shape / shape.sum()


TRUE = 6 * peak(10) + 14 * peak(150)  # p.u.
CLEAN = np.exp(-TIMES[:, None] / T2) @ TRUE
TRUE_T2LM = 10**0.3 * 150**0.7


def noisy(depths, noise, seed=0):
    return CLEAN + np.random.default_rng(seed).normal(0, noise, (depths, len(TIMES)))


def invert(echoes, **options):
    return M.t2_inversion(pk.Q(echoes, "pu"), echo_spacing=TE, **options)


def by_nnls(train, t2, ridge):
    matrix = np.vstack([np.exp(-TIMES[:, None] / t2), np.sqrt(ridge) * np.eye(len(t2))])
    return nnls(matrix, np.concatenate([train, np.zeros(len(t2))]), maxiter=10_000)[0]


@settings(max_examples=25)
@given(st.floats(-3, 4), st.floats(0.1, 3), st.integers(2, 80), st.integers(0, 1000))
def test_agrees_with_nnls(log_alpha, noise, bins, seed):
    echoes = noisy(3, noise, seed)
    fit = invert(echoes, alpha=10**log_alpha, noise=pk.Q(noise, "pu"), bins=bins)
    expected = [by_nnls(train, fit.t2.m_as("ms"), 10**log_alpha * noise**2) for train in echoes]
    np.testing.assert_allclose(fit.distribution.to("pu").values, expected, atol=1e-5, rtol=0)


def test_reported_alpha_and_noise_are_those_solved_for():
    echoes = noisy(4, 1)
    fit = invert(echoes)
    ridges = fit.alpha.values * fit.noise.to("pu").values ** 2
    expected = [by_nnls(train, fit.t2.m_as("ms"), ridge) for train, ridge in zip(echoes, ridges, strict=True)]
    np.testing.assert_allclose(fit.distribution.to("pu").values, expected, atol=1e-5, rtol=0)


@pytest.mark.parametrize("noise", [0.1, 0.3, 1, 2])
def test_automatic_alpha_is_near_the_best_in_hindsight(noise):
    def error(fit):
        return np.sqrt(np.mean((fit.distribution.to("pu").values - TRUE) ** 2))

    echoes = noisy(100, noise)
    fit = invert(echoes, t2=T2)
    assert error(fit) < 1.5 * min(
        error(invert(echoes, t2=T2, alpha=alpha)) for alpha in np.geomspace(0.01, 100, 9)
    )
    free = M.ffi_cutoff(M.t2_distribution(TRUE / 100, t2=T2)).to("pu").values[0]
    assert M.ffi_cutoff(fit.distribution).to("pu").values.mean() == pytest.approx(free, abs=noise / 4)
    assert fit.noise.to("pu").values.mean() == pytest.approx(noise, rel=0.02)
    assert fit.misfit.values.mean() == pytest.approx(1, abs=0.02)


def test_a_train_without_noise_is_fitted_closely():
    fit = invert(CLEAN)
    assert fit.mean_porosity.m_as("pu") == pytest.approx(20, abs=0.01)
    assert fit.mean_t2lm.m_as("ms") == pytest.approx(TRUE_T2LM, rel=0.003)


def test_units_and_ways_of_giving_times_do_not_matter():
    echoes = noisy(3, 0.5)
    expected = invert(echoes).distribution.values
    for fit in (
        M.t2_inversion(echoes / 100, pk.Q(TIMES / 1000, "s")),
        M.t2_inversion(pk.Curve("ECHO", echoes, "%", axis=pk.Q(TIMES * 1000, "us"))),
        M.t2_inversion(pk.Q(echoes * 30, "mV"), TIMES, water_amplitude=3000),
    ):
        np.testing.assert_allclose(fit.distribution.values, expected, atol=1e-7)


@pytest.mark.parametrize("degrees", [-170, -90, 0, 35, 90, 179])
def test_quadrature_is_rotated_and_gives_the_noise(degrees):
    signal = (noisy(20, 0.5) + 1j * (noisy(20, 0.5, seed=1) - CLEAN)) * np.exp(1j * np.radians(degrees))
    fit = invert(signal.real, quadrature=pk.Q(signal.imag, "pu"))
    assert np.median(fit.phase.values) == pytest.approx(degrees, abs=0.2)
    assert fit.noise.to("pu").values.mean() == pytest.approx(0.5, rel=0.03)
    assert fit.mean_porosity.m_as("pu") == pytest.approx(20, abs=0.4)


def test_stacking_is_a_running_mean_that_skips_nulls_and_gaps(monkeypatch):
    monkeypatch.setattr("petrokit_permeability.nmr.t2_inversion._BLOCK_DEPTHS", 2)
    echoes = noisy(7, 1)
    echoes[2] = np.nan
    depth = pk.Q([10, 10.5, 11, 11.5, 12, 40, 40.5], "m")
    fit = pk.Well("A", depth, {"ECHO": pk.Q(echoes, "pu")}).models.t2_inversion(echo_spacing=TE, stack=5)
    groups = {0: [0, 1], 1: [0, 1, 3], 3: [1, 3, 4], 4: [3, 4], 5: [5, 6], 6: [5, 6]}
    expected = invert([echoes[rows].mean(axis=0) for rows in groups.values()])
    np.testing.assert_allclose(fit.porosity.values[list(groups)], expected.porosity.values, atol=1e-4)
    assert np.isnan(fit.porosity.values[2])


def test_wait_time_and_hydrogen_index_are_corrected():
    seen = 0.8 * np.exp(-TIMES[:, None] / T2) @ (TRUE * (1 - np.exp(-400 / (2 * T2))))
    assert invert(seen).mean_porosity.m_as("pu") < 14
    fit = invert(seen, wait_time=pk.Q(0.4, "s"), t1_t2=2, hydrogen_index=0.8)
    assert fit.mean_porosity.m_as("pu") == pytest.approx(20, abs=0.02)


def test_dead_trains_are_null_and_counted():
    echoes = noisy(6, 0.5)
    echoes[0], echoes[1], echoes[2], echoes[3, 17] = np.nan, 0, -999.25, np.nan
    with pytest.warns(pk.PetrokitWarning, match="null at 3 depths where the train is constant or has null"):
        fit = invert(echoes)
    for curve in (fit.distribution, fit.porosity, fit.t2lm, fit.alpha, fit.noise, fit.misfit):
        assert np.isnan(curve.values[:4]).all() and np.isfinite(curve.values[4:]).all()
    assert fit.n == 2


@pytest.mark.parametrize("value", [np.nan, 0])
def test_a_log_with_no_signal_says_so(value):
    with pytest.warns(pk.PetrokitWarning, match="null at"):
        fit = invert(np.full((3, 100), value))
    assert fit.n == 0 and fit.porosity.valid == 0
    assert fit.plot().texts[0].get_text() == "No train could be inverted."


def test_null_padding_is_dropped():
    echoes = noisy(2, 0.5)
    padded = np.hstack([echoes, np.full((2, 50), np.nan)])
    np.testing.assert_array_equal(invert(padded).porosity.values, invert(echoes).porosity.values)


def test_a_depth_that_does_not_converge_is_null(monkeypatch):
    monkeypatch.setattr(solver, "MOST_STEPS", 2)
    with pytest.warns(pk.PetrokitWarning, match="null at 5 depths that did not converge"):
        fit = invert(noisy(5, 1), alpha=0.01)
    assert fit.distribution.valid == fit.misfit.valid == 0


def test_noise_alone_gives_little_porosity():
    fit = invert(noisy(100, 1) - CLEAN)
    assert fit.n == 100 and fit.mean_porosity.m_as("pu") < 0.2


def test_a_train_that_is_upside_down_is_null():
    with pytest.warns(pk.PetrokitWarning, match="negative"):
        assert invert(-noisy(2, 0.5)).porosity.valid == 0


@pytest.mark.parametrize(
    ("options", "message"),
    [({"longest": 20}, "well outside the noise"), ({"alpha": 1e-12}, "too small for the noise")],
)
def test_doubts_are_voiced(options, message):
    with pytest.warns(pk.PetrokitWarning, match=message):
        invert(noisy(2, 0.5), **options)


def test_seconds_taken_for_milliseconds_are_doubted():
    with pytest.warns(pk.PetrokitWarning, match="0.001 ms apart"):
        M.t2_inversion(CLEAN / 100, TIMES / 1000)


def test_an_impossible_porosity_is_null():
    echoes = noisy(3, 0.5)
    echoes[1] *= 10
    with pytest.warns(pk.PetrokitWarning, match="1 depth with porosity above 100 %"):
        assert np.isnan(invert(echoes).porosity.values).tolist() == [False, True, False]


@pytest.mark.parametrize(
    ("echoes", "options", "message"),
    [
        (CLEAN, {"echo_spacing": TE}, "State their unit"),
        (pk.Q(CLEAN, "mV"), {"echo_spacing": TE}, "water_amplitude"),
        (CLEAN / 100, {}, "does not know its echo times"),
        (CLEAN / 100, {"times": TIMES[:-1]}, "599 times for 600 echoes"),
        (CLEAN / 100, {"times": TIMES[::-1]}, "rising order"),
        (CLEAN / 100, {"times": TIMES, "echo_spacing": TE}, "not both"),
        (CLEAN[:5] / 100, {"echo_spacing": TE}, "at least 16 echoes"),
        (CLEAN / 100, {"echo_spacing": 0}, "above zero"),
        (CLEAN / 100, {"echo_spacing": TE, "alpha": 0}, "above zero"),
        (CLEAN / 100, {"echo_spacing": TE, "alpha": -1}, "above zero"),
        (CLEAN / 100, {"echo_spacing": TE, "stack": 4}, "must be odd"),
        (CLEAN / 100, {"echo_spacing": TE, "bins": 1}, "2 to 512 bins"),
        (CLEAN / 100, {"echo_spacing": TE, "t2": [0.001, 0.01]}, "decayed by the first echo"),
        (CLEAN / 100, {"echo_spacing": TE, "quadrature": CLEAN[1:] / 100}, "same shape"),
        (CLEAN / 100, {"echo_spacing": TE, "noise": [0.01, 0.01]}, "2 values for 1 depth"),
        (pk.Well("A", pk.Q(TIMES, "m"), {"X": CLEAN / 100})["X"], {"echo_spacing": TE}, "one value a depth"),
    ],
)
def test_mistakes_are_named(echoes, options, message):
    with pytest.raises(pk.PetrokitError, match=message):
        M.t2_inversion(echoes, **options)


def test_working_memory_does_not_grow_with_depth():
    def working(depths):
        curve = pk.Curve("ECHO", noisy(depths, 1), "pu")
        tracemalloc.start()
        fit = M.t2_inversion(curve, echo_spacing=TE, alpha=10, bins=16, stack=3)
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most - fit.distribution.values.nbytes

    assert working(10_000) < 1.2 * working(1000)


def test_result_draws_and_pickles():
    fit = pickle.loads(pickle.dumps(invert(noisy(5, 1))))
    assert [axes.get_xlabel() for axes in fit.plot().axes[:3]] == ["Time [ms]", "T2 [ms]", "T2 [ms]"]
    assert len(invert(CLEAN).plot().axes) == 2
