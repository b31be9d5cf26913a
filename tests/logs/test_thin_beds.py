"""The thin-bed models against exact answers, on rock made for the purpose."""

import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import petrokit as pk
from petrokit_logs.thin_beds.drdn_threshold import best_threshold

models = pk.models
EMPTY = pk.Well("A", pk.Q([0, 200], "m"))


def beds(*rows, unit="m", headings=("TOP", "BASE", "LITHOLOGY")):
    top, base, rock = map(list, zip(*rows, strict=True))
    return pk.Table(dict(zip(headings, (pk.Q(top, unit), pk.Q(base, unit), rock), strict=True)))


def layered(**changes):
    """60 m of sand and shale in beds of 3 m, logged without blur. Half of it is sand."""
    depth = 100.05 + np.arange(600) / 10
    sand = (depth - 100) // 3 % 2 == 0
    curves = {
        "GR": pk.Q(np.where(sand, 50, 95), "gAPI"),
        "RHOB": pk.Q(np.where(sand, 2.25, 2.45), "g/cm3"),
        "NPHI": pk.Q(np.where(sand, 0.2, 0.36), "v/v"),
    }
    return pk.Well("A", pk.Q(depth, "m"), {k: v for k, v in (curves | changes).items() if v is not None})


def net_thickness(well, **parameters):
    return pk.compile("net_thickness").run(well, parameters)


# The recommended count


def test_net_sand_comes_first_is_exact_in_thick_beds_and_warns_of_nothing():
    run = net_thickness(layered())
    assert run.report[0].name == "NET_SAND"
    assert run["NET_SAND"].m_as("m") == pytest.approx(30)
    assert np.isnan(run["NET_SAND_TVD"].magnitude)
    assert not run.warnings


@pytest.mark.parametrize("density", [None, 1.4, np.nan])
def test_net_sand_survives_a_bad_density(density):
    rhob = None if density is None else pk.Q(np.full(600, density), "g/cm3")
    assert net_thickness(layered(RHOB=rhob))["NET_SAND"].m_as("m") == pytest.approx(30)


def test_vertical_net_sand_in_a_hole_at_60_degrees_is_half():
    well = layered()
    run = net_thickness(well.with_curves(TVD=well.depth.quantity / 2))
    assert (run["NET_SAND"].m_as("m"), run["NET_SAND_TVD"].m_as("m")) == pytest.approx((30, 15))


def test_a_flat_gamma_ray_gives_no_count_until_the_lines_are_set():
    well = layered(GR=pk.Q(np.full(600, 70), "gAPI"), RHOB=None)
    run = net_thickness(well)
    assert np.isnan(run["NET_SAND"].magnitude)
    assert run["UNKNOWN"].m_as("m") == pytest.approx(60)
    assert any("too flat" in warning for warning in run.warnings)
    run = net_thickness(well, SAND_LINE=pk.Q("40 gAPI"), SHALE_LINE=pk.Q("100 gAPI"))
    assert run["NET_SAND"].m_as("m") == pytest.approx(30)
    assert not any("too flat" in warning for warning in run.warnings)


@pytest.mark.parametrize(
    ("gr", "rhob", "says"),
    [
        (np.repeat([20, 65, 100], [3, 50, 47]), 2.3, "cleanest beds read 20"),
        (np.repeat([85, 120], 50), 2.3, "If that is shale"),
        (np.repeat([15, 100], 50), 2.65, "may be carbonate"),
        (np.repeat([10, 40, 100], 50), np.repeat([np.nan, 2.3, 2.3], 50), "through casing"),
    ],
)
def test_lines_that_may_mislead_are_warned_of(gr, rhob, says):
    with pytest.warns(pk.PetrokitWarning, match=says):
        models.estimate_gr_lines(gr, rhob)


def test_the_lines_ignore_cased_hole_and_organic_shale():
    lines = models.estimate_gr_lines(np.repeat([10, 40, 300], 50), np.repeat([np.nan, 2.3, 2.3], 50))
    assert (lines.sand.magnitude, lines.shale.magnitude) == (40, 150)


# The study's options


def test_each_fluid_zone_takes_its_published_equation():
    edges = pk.Q([100, 120, 140, 160], "m")
    zones = [pk.Zone(name, *edges[i : i + 2]) for i, name in enumerate(["Oil", "Transition", "Water leg"])]
    well = net_thickness(layered().with_zones(zones), DRDN_THRESHOLD=99).well
    published = (0.83101, 0.75903, -1.07435), (0.42984, 1.87907, 0.2371), (-0.14935, 3.87769, -0.39643)
    for zone, (c0, c1, c2) in zip(well.zones.values(), published, strict=True):
        expected = np.clip(c0 + c1 * zone["PHID"].values + c2 * zone["VSH"].values, 0, 1)
        assert zone["PARN_BY_FLUID"].values == pytest.approx(expected)
    assert well["PARN"].values == pytest.approx(
        net_thickness(layered(), DRDN_THRESHOLD=99).well["PARN"].values
    )


def test_the_gas_correction_is_optional_and_changes_only_crossover():
    # Density porosity 0.35, and a neutron of 0.05 on sandstone: their root mean square is 0.25.
    sand = layered()["GR"].values < 60
    gassy = layered(
        RHOB=pk.Q(np.where(sand, 2.0725, 2.45), "g/cm3"), NPHI=pk.Q(np.where(sand, 0.02, 0.36), "v/v")
    )
    plain, corrected = net_thickness(gassy).well, net_thickness(gassy, GAS_CORRECTION=True).well
    assert plain["PHID"].values[sand] == pytest.approx(0.35)
    assert corrected["PHID"].values[sand] == pytest.approx(0.25)
    assert corrected["PHIE"].values[sand] == pytest.approx(0.25)
    assert corrected["PHID"].values[~sand] == pytest.approx(plain["PHID"].values[~sand])


# Thomas-Stieber


def test_the_three_kinds_of_shale_at_their_check_values():
    found = models.thomas_stieber([0.26, 0.12, 0.32], 0.2, 0.3, 0.1)
    volumes = [found.laminated.values, found.dispersed.values, found.structural.values]
    np.testing.assert_allclose(volumes, 0.2 * np.eye(3), atol=1e-12)


@given(st.floats(0, 0.89), st.floats(0, 1), st.booleans(), st.floats(0.1, 0.4), st.floats(0.02, 0.4))
def test_thomas_stieber_recovers_a_rock_built_lamina_by_lamina(laminated, filled, in_pores, sand, shale):
    within = filled * (sand if in_pores else 1 - sand)  # shale as a share of the sand laminae
    own = sand - within * (1 - shale) if in_pores else sand + within * shale
    porosity, vsh = (1 - laminated) * own + laminated * shale, laminated + (1 - laminated) * within
    found = models.thomas_stieber(porosity, vsh, sand, shale)
    assert found.sand_fraction.values == pytest.approx(1 - laminated)
    assert found.laminae_porosity.values == pytest.approx(own)
    assert found.outside.magnitude == 0


@given(st.floats(-0.2, 0.8), st.floats(0, 1))
def test_any_point_gets_volumes_that_are_possible(porosity, vsh):
    found = models.thomas_stieber(porosity, vsh, 0.3, 0.1)
    volumes = np.r_[found.laminated.values, found.dispersed.values, found.structural.values]
    assert volumes.min() > -1e-12
    assert volumes.sum() == pytest.approx(vsh)


def test_end_points_come_from_the_logs_or_are_null_with_a_reason():
    vsh = np.repeat([0, 0.5, 1], 10)
    found = models.thomas_stieber(0.3 - 0.2 * vsh, vsh)
    assert (found.sand_porosity.magnitude, found.shale_porosity.magnitude) == pytest.approx((0.3, 0.1))
    for porosity, shale, says in ((0.2, vsh / 2, "too little pure shale"), (-0.02, vsh, "no rock has")):
        with pytest.warns(pk.PetrokitWarning, match=says):
            assert models.thomas_stieber(porosity, shale).sand_fraction.valid == 0


# Core descriptions


@pytest.mark.parametrize(
    ("name", "counted"),
    [
        *(
            (name, "sand")
            for name in ["Sandstone", "SST", "shaly sand", "clay-prone sandstone", "Sands, silty"]
        ),
        *(
            (name, "not sand")
            for name in ["sandy mudstone", "Siltstone", "sand-rich shale", "sandy limestone"]
        ),
        *((name, "no core") for name in ["No core", "NC", "core loss", ""]),
    ],
)
def test_lithology_names_are_read_as_a_geologist_means_them(name, counted):
    core = EMPTY.models.describe_core(core=beds((1, 2, name), (2, 3, "claystone")))
    assert core.lithologies["COUNTED_AS"].values[0] == counted


@pytest.mark.parametrize(
    "name", ["sand and shale", "cemented sandstone", "non-sand", "conglomerate", "F3", "is"]
)
def test_a_doubtful_name_is_asked_about_and_the_answer_is_used(name):
    core = beds((1, 2, name), (2, 4, "sandstone"), (4, 8, "shale"))
    with pytest.raises(pk.PetrokitError, match=f"'{name}' should count as sand.*SAND_NAMES"):
        EMPTY.models.describe_core(core=core)
    assert EMPTY.models.describe_core(f"Sandstone, {name}", core=core).sand.m_as("m") == pytest.approx(3)
    assert EMPTY.models.describe_core("sandstone", core=core).sand.m_as("m") == pytest.approx(2)


def test_codes_other_headings_and_the_wells_depth_unit():
    core = beds((100, 110, 1), (120, 125, 2), unit="", headings=("Depth from", "Depth to", "Facies code"))
    found = pk.Well("A", pk.Q([0, 500], "ft")).models.describe_core("2", core=core)
    assert (found.described.m_as("ft"), found.sand.m_as("ft")) == pytest.approx((15, 5), abs=0.04)


@given(st.lists(st.tuples(st.integers(1, 900), st.sampled_from(["sand", "shale"])), min_size=2), st.randoms())
def test_beds_in_any_order_keep_their_thickness(layers, random):
    edges = 10 + np.cumsum([0, *(millimetres for millimetres, _ in layers), 1000]) / 1000
    rows = list(zip(edges[:-1], edges[1:], [*(rock for _, rock in layers), "shale"], strict=True))
    random.shuffle(rows)
    sand = sum(base - top for top, base, rock in rows if rock == "sand")
    assert EMPTY.models.describe_core(core=beds(*rows)).sand.m_as("m") == pytest.approx(sand, abs=1e-5)


def test_a_heading_that_merely_holds_a_word_is_no_base():
    rows = pk.Table({"SAND": [1, 0], "NET_TO_GROSS": [0.9, 0.1]}, pk.Q([1, 2], "m"))
    assert EMPTY.models.describe_core(core=rows).sand.m_as("m") == pytest.approx(1)


def test_mistakes_in_a_description_are_named():
    describe, good = EMPTY.models.describe_core, beds((1, 2, "sandstone"), (2, 3, "grit"))
    with pytest.raises(pk.PetrokitError, match="from 3 to 2 has its BASE above"):
        describe(core=beds((3, 2, "sand")))
    with pytest.raises(pk.PetrokitError, match="needs TOP and BASE"):
        describe(core=beds((1, 2, "sand"), headings=("TOP", "BASE", "COLOUR")))
    with pytest.raises(pk.PetrokitError, match="none of the sand names"):
        describe("arenito", core=good)
    with pytest.warns(pk.PetrokitWarning, match="no 'sandstne'"):
        describe("sandstne, grit", core=good)
    with pytest.warns(pk.PetrokitWarning, match="leaves out 'sandstone'"):
        describe("grit", core=good)
    with pytest.warns(pk.PetrokitWarning, match="tops of beds"):
        describe(core=pk.Table({"LITH": ["sand", "shale"] * 2}, pk.Q([1, 1.1, 3, 3.5], "m")))
    with pytest.raises(pk.PetrokitError, match="all one kind"):
        layered().models.fit_sand_proportion(
            "NPHI", "NPHI", max_shift=pk.Q("1 m"), core=beds((110, 120, "sand"))
        )
    with pytest.warns(pk.PetrokitWarning, match="overlap by 1 m"):
        assert describe(core=beds((1, 3, "sand"), (2, 4, "shale"))).sand.m_as("m") == pytest.approx(1.5)


# The threshold and the ranking


@given(st.lists(st.tuples(st.integers(-9, 9), st.booleans()), min_size=1))
def test_no_threshold_within_the_data_misnames_less_core(rows):
    drdn, sand = np.array(rows, dtype=float).T
    fewest = min(np.sum((drdn <= trial) != sand) for trial in drdn)
    assert np.sum((drdn <= best_threshold(drdn, sand)) != sand) == fewest


def cored(sand, depth):
    return pk.Well("A", pk.Q(depth, "m"), tables={"core": pk.Table({"SAND": sand}, pk.Q(depth, "m"))})


def test_the_ranking_finds_the_method_that_made_the_core_and_the_fit_keeps_its_threshold(tmp_path):
    depth = 100.025 + np.arange(800) / 20
    drdn, phid, vsh = 2 + 3 * np.sin(depth), 0.2 + 0.05 * np.sin(depth / 2.3), 0.3 + 0.1 * np.cos(depth / 1.7)
    well = cored(drdn <= 3, depth)
    fit = well.models.fit_sand_proportion(phid, vsh, drdn=drdn)
    assert fit.drdn_threshold == pytest.approx(3, abs=0.02)
    fit.save(tmp_path / "fit.pk")
    for equations in (fit, pk.load(tmp_path / "fit.pk"), pickle.loads(pickle.dumps(fit))):
        ranking = well.models.rank_net_sand(equations, phid, vsh, phid - 0.05, drdn)
        assert ranking.best == "DRDN_FITTED"
        assert ranking.error.magnitude < 0.005
        assert ranking.zones["DRDN_FITTED"].values[-1] == pytest.approx((drdn <= 3).sum() / 20, abs=0.1)


def test_a_fit_gets_no_credit_for_core_that_it_has_seen():
    # Only the top fifth is sand, and only there is porosity high. Left out, it cannot be foreseen.
    depth = 100.025 + np.arange(1000) / 20
    sand = depth < 110
    phid, vsh = np.where(sand, 0.3, 0.1), 0.3 + 0.1 * np.sin(depth)
    well = cored(sand, depth)
    fit = well.models.fit_sand_proportion(phid, vsh)
    methods = well.models.rank_net_sand(fit, phid, vsh, phid, -vsh).methods
    assert fit.coarse.r2 > 0.99
    assert dict(zip(methods["METHOD"].values, methods["BIAS"].values, strict=True))["PARN"] == pytest.approx(
        -0.2, abs=0.01
    )


def test_a_short_core_gives_the_counts_but_no_ranking():
    depth = 100.025 + np.arange(100) / 20
    phid, vsh = 0.2 + 0.05 * np.sin(3 * depth), 0.3 + 0.1 * np.cos(2 * depth)
    well = cored(vsh < 0.3, depth)
    ranking = well.models.rank_net_sand(well.models.fit_sand_proportion(phid, vsh), phid, vsh, phid, -vsh)
    assert ranking.best is None
    assert "too little" in ranking.note
    assert ranking.zones["GROSS"].values[-1] == pytest.approx(5)
    assert len(ranking.plot().axes) == 1
