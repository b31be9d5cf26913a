"""The log workflows on the written demo files, against the truth behind them."""

import numpy as np
import pytest

import petrokit as pk
from petrokit_demo import write_field
from petrokit_demo.truth import CORE_SHIFT, CORED, LABEL, RW, UNCORED, truth


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    path = tmp_path_factory.mktemp("field")
    write_field(path)
    return path


def read(folder, name, core=None):
    tables = {"core": folder / f"{name}_{core}.csv"} if core else {}
    files = {"tops": folder / "tops.csv", "survey": folder / f"{name}_survey.csv"}
    return pk.read(folder / f"{name}.las", **files, tables=tables)


def true_sand(name):
    rock = truth(name)
    return rock.sand.mean() * np.ptp(rock.tvdss)


@pytest.fixture(scope="module")
def cored(folder):
    return pk.compile("sand_proportion").run(read(folder, CORED, "description"))


def test_the_field_is_labelled_and_the_same_each_time(folder, tmp_path):
    runs = write_field(tmp_path)
    assert {run[0] for run in runs} >= {"quicklook", "net_thickness", "sand_proportion", "velocity_trends"}
    for path in folder.iterdir():
        assert path.read_bytes() == (tmp_path / path.name).read_bytes()
        assert LABEL in path.read_text(encoding="utf-8")[:1500], path.name
    assert read(folder, UNCORED).header["COMP"] == LABEL


def test_in_the_cored_well_the_shift_and_the_sand_are_recovered(cored):
    assert cored["FIT"].coarse.shift.m_as("m") == pytest.approx(CORE_SHIFT, abs=0.03)
    net = cored["NET"]
    # Rounding some 500 bed boundaries to the core's 0.05 m gives a standard error of 0.3 m.
    assert (net.parn - net.parn_misfit).m_as("m") == pytest.approx(true_sand(CORED), abs=0.9)
    assert abs(net.parn_misfit.m_as("m")) < 0.5 < 5 < net.cutoff_misfit.m_as("m")
    assert cored["CHECK"].rt_r2 > 0.9
    assert len(cored["FIT"].plot().axes) == 4


def test_a_saved_fit_counts_the_sand_of_the_uncored_well(folder, cored, tmp_path):
    cored["FIT"].save(tmp_path / "fit.pk")
    script, fit = pk.compile("sand_proportion"), {"FIT": pk.load(tmp_path / "fit.pk")}
    blind = script.run(read(folder, UNCORED), fit)["NET"]
    assert blind.parn_misfit is None
    assert blind.parn.m_as("m") == pytest.approx(true_sand(UNCORED), rel=0.02)

    net = script.run(read(folder, UNCORED, "true_beds"), fit)["NET"]
    assert np.abs(net.zones["PARN_MISFIT"].values).max() < 0.5
    assert net.cutoff_misfit.m_as("m") > 5
    # The filter takes laminated sand for shale, as the manual warns.
    assert net.parn_filtered_misfit.m_as("m") < -20


def test_the_ranking_prefers_the_fit_where_the_rock_obeys_it(cored):
    assert cored["RANKING"].best == "PARN"
    assert not cored.warnings


@pytest.mark.parametrize(
    ("name", "beds", "excess"), [(CORED, "description", 6.2), (UNCORED, "true_beds", 7.3)]
)
def test_the_count_without_core(folder, name, beds, excess):
    well = read(folder, name, beds)
    run, core = pk.compile("net_thickness").run(well), well.models.describe_core()
    described = float(core.sand / core.described) * np.ptp(truth(name).tvdss)
    assert run["NET_SAND_TVD"].m_as("m") - described == pytest.approx(excess, abs=0.1)
    assert not run.warnings


def test_the_sands_own_saturation_is_nearer_the_truth_than_archies(cored):
    rock, well = truth(CORED), cored.well
    oil = well.zones["Oil"].mask
    true_sw = rock.sw[rock.sand & (rock.md < well.zones["Oil"].base.m_as("m"))].mean()
    archie = well.models.sw_archie(rw=RW).values
    assert np.nanmedian(well["SW_SAND"].values[oil]) == pytest.approx(true_sw, abs=0.05)
    assert np.median(archie[oil]) > true_sw + 0.1


@pytest.mark.parametrize("name", [CORED, UNCORED])
def test_quicklook_finds_the_water_and_no_pay_in_it(folder, name):
    run = pk.compile("quicklook").run(read(folder, name))
    assert run["ASSUMED"].rw.magnitude == pytest.approx(RW, rel=0.15)
    assert run.value("NET_PAY", "Water").magnitude == run.value("NET_PAY", "Seal").magnitude == 0
    assert np.median(run.well.zones["Seal"]["SW"].values) == pytest.approx(1)
    assert run.value("NET_PAY", "Oil").magnitude > 20


def test_a_fit_saved_from_one_script_is_used_by_another(folder, tmp_path):
    logs = "PHID = porosity_density(RHOB, 2.65, 1); VSH = vsh_linear(GR, 25, 120)\n"
    options = "logarithmic = TRUE, by_zone = TRUE, max_shift = 2 [m]"
    fitting = f"report K = fit_regression(core.CPERM, PHID, VSH, {options})"
    fit = pk.compile(logs + fitting).run(read(folder, CORED, "core"))["K"]
    fit.save(tmp_path / "k.pk", "K")
    (tmp_path / "apply.pk").write_text(
        f'use "k.pk"\n{logs}PERM [D] = apply_fit(K, PHID, VSH)', encoding="utf-8"
    )
    well = pk.compile(tmp_path / "apply.pk").run(read(folder, UNCORED)).well
    np.testing.assert_allclose(1000 * well["PERM"].values, well.models.apply_fit(fit, "PHID", "VSH").values)
    assert well["PERM"].valid == len(well)
