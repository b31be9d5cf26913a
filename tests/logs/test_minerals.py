import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import lsq_linear

import petrokit as pk
from petrokit_logs.evaluation.bounded_least_squares import solve_bounded

m = pk.models
SHALE = m.component("Shale", rhob=2.45, nphi=0.36, dt=100, gr=120, pef=3.4)
PARTS = [m.component("Quartz"), m.component("Calcite"), SHALE, m.component("Water")]
READINGS = {
    "rhob": [2.65, 2.71, 2.45, 1],
    "nphi": [-0.04, 0, 0.36, 1],
    "dt": [55.5, 47.5, 100, 189],
    "gr": [15, 10, 120, 0],
}


def logs_of(volumes):
    return {name: volumes @ readings for name, readings in READINGS.items()}


@given(st.integers(0, 10**6), st.integers(2, 6), st.booleans())
def test_the_solver_agrees_with_scipy(seed, count, bounded):
    random = np.random.default_rng(seed)
    responses, readings = random.normal(0, 10, (5, count)), random.normal(0, 8, (5, 6))
    lowest = random.uniform(0, 0.1, count) * bounded
    highest = random.uniform(1.1 / count, 0.8, count) if bounded else np.ones(count)
    found = solve_bounded(responses, readings, lowest, highest)
    heavy = np.vstack([responses, np.full(count, 1e5)])  # scipy has no equality constraint
    for ours, reading in zip(found.T, readings.T, strict=True):
        theirs = lsq_linear(
            heavy, np.r_[reading, 1e5], (lowest, highest), method="bvls", tol=1e-15, max_iter=100
        ).x
        np.testing.assert_allclose(ours, theirs, atol=1e-5)
    np.testing.assert_allclose(found.sum(axis=0), 1)


def test_exact_logs_give_back_their_volumes_even_at_the_bounds():
    volumes = np.vstack([np.eye(4), np.random.default_rng(0).dirichlet(np.ones(4), 50)])
    logs = logs_of(volumes)
    electrons = (np.array(READINGS["rhob"]) + 0.1883) / 1.0704
    pef = volumes @ (electrons * [1.81, 5.08, 3.4, 0.36]) / (volumes @ electrons)
    result = m.invert_minerals(*PARTS, **logs | {"rhob": pk.Q(1000 * logs["rhob"], "kg/m3")}, pef=pef)
    np.testing.assert_allclose(result.volumes.values, volumes, atol=1e-9)
    np.testing.assert_allclose(result.porosity.values, volumes[:, 3], atol=1e-9)
    np.testing.assert_allclose(m.component_volume(result, "shale").values, volumes[:, 2], atol=1e-9)
    assert result.rmse < 1e-8
    assert len(result.plot().axes[0].collections) == 4


def test_a_depth_is_solved_while_enough_logs_remain():
    logs = logs_of(np.tile([0.5, 0.1, 0.2, 0.2], (3, 1)))
    logs["dt"][1:] = logs["gr"][2] = np.nan
    result = m.invert_minerals(*PARTS, **logs)
    np.testing.assert_allclose(result.porosity.values, [0.2, 0.2, np.nan])
    assert result.n == 2


def test_the_misfit_shows_a_missing_mineral():
    with pytest.warns(pk.PetrokitWarning, match="1 of 2 depths"):
        result = m.invert_minerals(PARTS[0], PARTS[3], rhob=[2.65, 2.98], nphi=[-0.04, -0.04])
    np.testing.assert_allclose(result.misfit.values, [0, 0.33 / 0.025 / np.sqrt(2)], atol=1e-9)


@pytest.mark.parametrize(
    ("parts", "logs", "message"),
    [
        (PARTS, {"rhob": [2.3], "nphi": [0.2]}, "cannot tell"),
        ([PARTS[0], m.component("Clay", rhob=2.5)], {"rhob": [2.6], "gr": [50]}, "Clay has no gr"),
        ([PARTS[0], PARTS[0]], {"rhob": [2.6]}, "same name"),
        (PARTS[:2], {"pef": [3]}, "only with rhob"),
        (PARTS[:2], {"rhob": [np.nan]}, "No depth"),
        ([m.component(name, highest=0.4) for name in ("quartz", "water")], {"rhob": [2.3]}, "add up to 1"),
    ],
)
def test_an_impossible_problem_is_explained(parts, logs, message):
    with pytest.raises(pk.PetrokitError, match=message):
        m.invert_minerals(*parts, **logs)
