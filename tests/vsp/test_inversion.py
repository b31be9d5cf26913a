"""The inversion against exact solutions of the Christoffel equation."""

import pickle

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import petrokit as pk
from petrokit_vsp.christoffel import angle_between, direction, hemisphere
from petrokit_vsp.symmetry_axis import exact_slowness

BEST_SEVEN = {
    1: "epsilon_z chi_x chi_y epsilon_15 epsilon_24 epsilon_34 epsilon_35",
    3: "epsilon_x chi_y chi_z epsilon_15 epsilon_16 epsilon_26 epsilon_35",
}
NOISE = {"polarisation_noise": 1, "slowness_noise": 0.01}


def miss(result, axis):
    return angle_between(direction(result.axis_tilt.m_as("deg"), result.axis_azimuth.m_as("deg")), axis)


@pytest.mark.parametrize("receiver", [1, 2, 3])
def test_the_papers_experiment_without_noise(paper, receiver):
    result = paper.invert(paper.picks(receiver), true_medium=paper.medium, **paper.reference)
    normals = hemisphere(5000)
    worst = np.abs(
        result.phase_velocity(normals).magnitude / paper.medium.phase_velocity(normals).magnitude - 1
    ).max()
    assert worst < 0.006
    assert result.velocity_misfit.m_as("v/v") == pytest.approx(worst, rel=0.02)
    assert miss(result, paper.AXIS) < 0.05
    assert (result.epsilon, result.delta) == pytest.approx((0.08663, 0.08163), abs=0.003)
    assert (result.symmetry, len(result.levels), result.n_resolved) == ("transversely isotropic", 1, 15)
    if receiver in BEST_SEVEN:
        best = result.parameters["parameter"].values[result.parameters["rank"].values <= 7]
        assert set(best) == set(BEST_SEVEN[receiver].split())


def test_the_plane_normal_to_an_axis_that_plunges_west_strikes_north_and_dips_east(paper, rock):
    result = paper.invert(paper.picks(2, rock(0.1, 0.05, 30, 280)))
    assert (result.strike.magnitude, result.dip.magnitude) == pytest.approx((10, 30), abs=0.01)


def test_the_stated_uncertainty_covers_the_truth_as_often_as_it_claims(paper):
    runs = [paper.invert(paper.picks(2, **NOISE, seed=seed), **paper.reference) for seed in range(200)]
    misses = np.array([miss(run, paper.AXIS) for run in runs])
    assert np.median(misses) < 2
    # The bounds are three binomial standard deviations for 200 runs.
    assert 0.904 <= np.mean(misses < [run.axis_cone.magnitude for run in runs]) <= 0.996
    for name, true in {"axis_tilt": 30, "axis_azimuth": 270}.items():
        inside = [
            abs(getattr(r, name).magnitude - true) < getattr(r, f"{name}_error").magnitude for r in runs
        ]
        assert 0.584 <= np.mean(inside) <= 0.782
    assert np.mean([abs(run.epsilon - 0.08663) < 2 * run.epsilon_error for run in runs]) >= 0.904
    assert np.mean([abs(run.delta - 0.08163) < 2 * run.delta_error for run in runs]) >= 0.904
    true = paper.medium.weak_anisotropy(paper.reference["vp"])["value"].values
    inside = [np.abs(r.parameters["value"].values - true) < 2 * r.parameters["error"].values for r in runs]
    assert np.mean(inside, axis=0).min() >= 0.904


@pytest.fixture(scope="module")
def volve(data):
    md, inclination, azimuth = np.loadtxt(data / "volve/F12_survey.txt", skiprows=2).T[:3]
    return pk.Survey(pk.Q(md, "m"), inclination, azimuth)


@pytest.mark.parametrize("md", [range(1500, 1561, 15), range(2600, 2900, 20), range(2900, 3401, 100)])
@pytest.mark.parametrize(
    "thomsen",
    [
        (0.2, 0.1, 0, 0),
        (0.1, 0.15, 90, 40),
        (0.3, 0.05, 60, 200),
        (-0.08, -0.12, 85, 120),
        (0.03, 0.03, 45, 10),
    ],
)
def test_times_alone_along_a_real_path(volve, rock, thomsen, md):
    sources = pk.models.sources_walkaway(pk.Q("300 m"), per_side=10)
    picks = volve.models.simulate_vsp(rock(*thomsen), pk.Q(list(md), "m"), sources)
    result = volve.with_picks(picks).models.invert_vsp()
    assert "slowness" not in picks
    assert result.symmetry == "transversely isotropic"
    assert miss(result, direction(*thomsen[2:])) < 0.5
    assert (result.epsilon, result.delta) == pytest.approx(thomsen[:2], abs=0.005)
    assert result.vp_axis.m_as("m/s") == pytest.approx(3000, rel=0.005)


def test_noisy_times_along_a_real_path_are_covered_by_the_cone(volve, rock):
    medium, sources = rock(0.15, 0.08, 35, 130), pk.models.sources_walkaway(pk.Q("200 m"))
    md, noise = pk.Q(np.arange(2900, 2961, 15), "m"), {"polarisation_noise": 0.5, "time_noise": 0.05}
    picks = (volve.models.simulate_vsp(medium, md, sources, **noise, seed=seed) for seed in range(40))
    runs = [volve.models.invert_vsp(picks=table, true_medium=medium) for table in picks]
    assert np.median([run.axis_misfit.magnitude for run in runs]) < 2
    assert np.mean([run.axis_misfit < run.axis_cone for run in runs]) >= 0.85


@settings(max_examples=25)
@given(st.floats(0.04, 0.4), st.floats(-0.1, 0.2), st.floats(0, 90), st.floats(0, 360))
def test_any_axis_is_found(slanted, shoot, rock, epsilon, delta, tilt, azimuth):
    result = slanted.models.invert_vsp(picks=shoot(rock(epsilon, delta, tilt, azimuth)), vp_vs=1.8)
    assert miss(result, direction(tilt, azimuth)) < 0.5


def test_the_exact_relation_agrees_with_the_eigenvectors(rock):
    medium, normals, t = rock(0.4, -0.05, 35, 80), hemisphere(200), direction(np.full(200, 70.0), 10)
    exact = np.sum(normals * t, axis=1) / medium.phase_velocity(normals).m_as("km/s")
    found = exact_slowness(
        medium.polarisation(normals), t, direction(35, 80), np.array([0.4, -0.05, 1 / 1.8])
    )
    assert_allclose(found / 3, exact, atol=1e-12)


def test_times_round_a_corner_give_both_directions(paper):
    sources = pk.models.sources_walkaway(pk.Q("100 m"))
    for md in ([480, 490, 500, 510, 520], [490, 499.99, 500.01, 510]):
        result = paper.invert(paper.survey.models.simulate_vsp(paper.medium, pk.Q(md, "m"), sources))
        assert (result.n, len(result.levels)) == (360, 2)
        assert miss(result, paper.AXIS) < 0.05


def test_the_rock_above_the_receivers_does_not_matter(slanted, shoot, rock, change):
    picks = shoot(rock(0.1, 0.05, 40, 100))
    statics = np.tile(np.random.default_rng(0).uniform(0, 300, len(picks) // 3), 3)
    moved = {name: picks[name].quantity * 1.3 for name in ("source_x", "source_y")}
    result = slanted.models.invert_vsp(
        picks=change(picks, time=pk.Q(picks["time"].values + statics, "ms"), **moved)
    )
    assert miss(result, direction(40, 100)) < 0.05


def test_order_sign_scale_and_units_do_not_matter(slanted, shoot, rock, change):
    picks = shoot(rock(0.15, 0.05, 40, 100), polarisation_noise=0.3, time_noise=0.01)
    random = np.random.default_rng(1)
    gain = random.choice([-900, 0.02], len(picks))
    other = change(
        picks,
        random.permutation(len(picks)),
        **{name: picks[name].values * gain for name in ("gx", "gy", "gz")},
        time=picks["time"].to("s").quantity,
        receiver_md=picks["receiver_md"].to("ft").quantity,
        source_x=picks["source_x"].to("km").quantity,
    )
    first, second = (slanted.models.invert_vsp(picks=table) for table in (picks, other))
    assert_allclose(first.parameters["value"].values, second.parameters["value"].values, atol=1e-8)
    assert first.axis_tilt.magnitude == pytest.approx(second.axis_tilt.magnitude, abs=1e-4)


def test_each_level_has_its_own_velocity(slanted, shoot, rock, stack):
    slow, fast = rock(0.1, 0.05, 40, 100, vp=2.4), rock(0.1, 0.05, 40, 100, vp=3.6)
    picks = stack(shoot(slow, md=[600, 615, 630]), shoot(fast, md=[1300, 1315, 1330]))
    result = slanted.models.invert_vsp(picks=picks, vp_vs=1.8)
    assert result.symmetry == "transversely isotropic"
    assert miss(result, direction(40, 100)) < 0.05
    assert_allclose(result.levels["vp_axis"].values, [2400, 3600], rtol=0.003)
    assert_allclose(result.levels["DEPTH"].values, [615, 1315])


def test_a_poor_shear_velocity_shows_in_the_errors(paper):
    wrong = paper.invert(
        paper.picks(3), vp=pk.Q("3.78 km/s"), vp_vs=2, vp_vs_error=0.3, true_medium=paper.medium
    )
    table = wrong.parameters
    assert wrong.velocity_misfit.magnitude > 4
    assert (np.abs(table["value"].values - table["true"].values) < 2 * table["error"].values).all()
    assert abs(wrong.epsilon - 0.08663) < 2 * wrong.epsilon_error


def test_the_shear_velocity_comes_from_the_log_at_the_receivers_or_is_said_to_be_assumed(paper):
    depth = np.arange(0.0, 900)
    dts = pk.Q(1e6 / np.where(abs(depth - 200) < 50, 2250, 1000), "us/m")
    well = pk.Well(
        "A", pk.Q(depth, "m"), {"DTSM": dts}, survey=paper.survey, tables={"picks": paper.picks(1)}
    )
    result = well.models.invert_vsp()
    assert (result.vp_vs_origin, result.vp.m_as("m/s") / result.vp_vs) == ("from DTSM", pytest.approx(2250))
    with pytest.warns(pk.PetrokitWarning, match=r"assumed to be 1\.73"):
        assert paper.invert(paper.picks(1)).vp_vs_origin == "assumed"


def test_the_result_pickles_and_draws(paper, rock):
    from matplotlib.figure import Figure

    def titles(result):
        figure = Figure()
        pickle.loads(pickle.dumps(result)).draw(figure)
        return [axes.get_title() for axes in figure.axes if axes.get_title()]

    assert titles(paper.invert(paper.picks(1), true_medium=paper.medium))[-1] == "Difference"
    assert titles(paper.invert(paper.picks(1, rock())))[-1] == "Its standard error"
    assert titles(pk.models.assess_vsp_noise(paper.invert(paper.picks(1)), runs=5))[0].startswith("Mean")
    assert len(titles(rock())) == 3
