"""A vendor's bins and volumes, the floor on bound fluid, and the script nmr_log. All on synthetic logs."""

import pickle
import warnings

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import petrokit as pk
from petrokit_demo import nmr
from petrokit_demo.truth import CORE_SHIFT, CORED, UNCORED, truth

M, Q = pk.models, pk.Q
SCRIPT = pk.compile("nmr_log")
MRIL = dict(zip([f"P{n}" for n in range(1, 9)], [1, 1, 2, 4, 4, 4, 2, 2], strict=True))  # p.u.


def well_of(unit="pu", count=2, **curves):
    """Curves that are the same at each depth."""
    units = {"T2LM": "ms"}
    logs = [pk.Curve(name, np.full(count, value), units.get(name, unit)) for name, value in curves.items()]
    return pk.Well("A", Q(np.arange(count), "m"), logs)


def first(volumes):
    return [100 * curve.values[0] for curve in (volumes.porosity, volumes.ffi, volumes.bfv)]


@pytest.fixture
def quiet():
    with warnings.catch_warnings():
        warnings.simplefilter("error", pk.PetrokitWarning)
        yield


@pytest.mark.parametrize(
    ("curves", "porosity"),
    [
        ({"TCMR": 20, "CMFF": 12}, 20),
        ({"TCMR": 20, "BFV": 8}, 20),
        ({"CMFF": 12, "BFV": 8}, 20),
        ({"CMRP_3MS": 17, "CMFF": 12, "BFV": 8}, 20),
        ({"CMRP_3MS": 17, "BFV": 8, "CBW": 3}, 17),
        ({"MPHI": 17, "MBVI": 5}, 17),
        ({"MPHE": 17, "MBVI": 5, "MCBW": 3}, 17),
        ({"MPHS": 20, "MPHE": 17, "MBVI": 5, "MCBW": 3}, 20),
        ({"MBVM": 12, "MBVI": 5, "MCBW": 3}, 20),
        ({"PHI_NMR": 20, "BVI": 8}, 20),
        ({"PHI_NMR": 20, "BVI": 5, "CBW": 3}, 20),
        ({"TCMR": 20, "CMFF": np.nan, "BFV": 8}, 20),
    ],
)
def test_each_way_of_delivering_one_rock_gives_its_free_fluid(curves, porosity, quiet):
    """3 p.u. of clay-bound water, 5 of capillary-bound and 12 free."""
    well, expected = well_of(**curves), pytest.approx([porosity, 12, porosity - 12])
    assert first(well.models.nmr_volumes()) == expected
    run = SCRIPT.run(well)
    assert first(run["NMR"]) == expected and run.warnings == ()


def test_a_mapped_curve_is_the_one_used():
    run = SCRIPT.run(well_of(MPHS=20, MPHE=17, MBVI=5, MCBW=3), mapping={"PHI_NMR": "MPHE"})
    assert first(run["NMR"]) == pytest.approx([17, 12, 5])
    run = SCRIPT.run(well_of(X=20, Y=12), mapping={"PHI_NMR": "X", "FFI": "Y"})
    assert run.well["PERM"].values == pytest.approx(36)


@pytest.mark.parametrize(("unit", "scale"), [("pu", 1), ("v/v", 0.01), ("", 1), ("", 0.01)])
def test_bins_are_found_by_name_in_any_unit(unit, scale, quiet):
    bins = {name: value * scale for name, value in MRIL.items()}
    well = well_of(unit, **bins).with_curves(pk.Curve("MPHI", [20, 20], "pu"))
    volumes = well.models.nmr_volumes(cutoff=Q(32, "ms"))  # half way through the fourth bin
    assert first(volumes) == pytest.approx([20, 14, 6])
    assert volumes.t2lm.values == pytest.approx(
        2 ** np.average(np.arange(2, 10), weights=list(MRIL.values()))
    )


def test_the_vendors_free_fluid_stands_unless_a_zone_has_a_cutoff():
    zones = [pk.Zone("Sand", Q(-0.5, "m"), Q(0.5, "m")), pk.Zone("Lime", Q(0.5, "m"), Q(1.5, "m"))]
    well = well_of(**MRIL, MPHI=20, MFFI=16).with_zones(zones)
    script = """
        param CUT [ms] = NULL
        zone Lime
          param CUT = 128 [ms]
        end
        let V = nmr_volumes(cutoff = CUT)
        F = V.ffi
    """
    assert pk.compile(script).run(well).well["F"].values == pytest.approx([0.16, 0.06])


@pytest.mark.parametrize(
    ("well", "options", "message"),
    [
        (well_of(TCMR=20), {}, "too few NMR curves"),
        (well_of("psi", **MRIL), {}, "too few NMR curves"),
        (well_of(**MRIL, P9=1, P10=1), {}, "too few NMR curves"),  # another mode's bins
        (well_of(TCMR=20, CMFF=12), {"cutoff": Q(92, "ms")}, "none whose times are known"),
        (well_of(**MRIL), {"cutoff": Q(33, "s")}, "outside the bins"),
    ],
)
def test_what_cannot_be_done_is_refused(well, options, message):
    with pytest.raises(pk.PetrokitError, match=message):
        well.models.nmr_volumes(**options)


@pytest.mark.parametrize(
    ("well", "message"),
    [
        (well_of(MSIG=20, MBVI=5), "only one of the two counts clay-bound water"),
        (well_of(TCMR=0.2, CMFF=12), "not between zero and the porosity"),
        (well_of(**MRIL, MPHI=25), "the bins miss MPHI by 5.0 p.u."),
        (well_of("", **MRIL), "Their sum fits %"),
        (well_of(**MRIL, MPHI=20, MFFI=16, T2LM=20), "left out P1 to P8"),
    ],
)
def test_doubtful_volumes_are_named(well, message):
    with pytest.warns(pk.PetrokitWarning, match=message):
        well.models.nmr_volumes()


@pytest.fixture(scope="module")
def cored():
    return nmr.delivered(CORED).with_tables(core=nmr.plugs())


def test_wrong_bin_times_are_caught_by_the_files_t2lm(cored):
    bins = ", ".join(f"CBP{n}" for n in range(1, 9))

    def warnings_of(times):
        return pk.compile(f"T2DIST = t2_distribution({bins}, {times})").run(cored).warnings

    assert warnings_of("preset = 'cmr'") == ()
    (said,) = warnings_of("shortest = 4 [ms], longest = 512 [ms]")
    assert "times look wrong" in said and "preset = 'cmr' reproduces it" in said
    assert warnings_of("preset = 'mril', t2lm = NULL") == ()


@pytest.mark.parametrize(
    ("options", "message"), [({}, "has 8 bins, but there are 2"), ({"t2": [1, 2]}, "not both")]
)
def test_a_preset_must_fit(options, message):
    with pytest.raises(pk.PetrokitError, match=message):
        M.t2_distribution([0.1, 0.1], preset="cmr", **options)


@settings(max_examples=50, deadline=None, derandomize=True)
@given(ffi=st.floats(0, 0.3), bvi=st.floats(0, 0.2))
def test_the_floor_bounds_timur_coates_and_leaves_the_rest_alone(ffi, bvi):
    floored = M.perm_timur_coates(ffi + bvi, ffi, bvi, bvi_floor=0.02).magnitude
    assert floored <= 1e4 * (ffi + bvi) ** 4 * (ffi / 0.02) ** 2 * (1 + 1e-9)
    if bvi >= 0.02:
        assert floored == M.perm_timur_coates(ffi + bvi, ffi, bvi).magnitude


@pytest.mark.parametrize(
    ("law", "expected"),
    [(("timur_coates", 1e4, 4, 2), 25), (("timur", 0.136, 4.4, 2), 0.136 * 10**4.4 / 20**2)],
)
def test_a_calibration_keeps_its_floor_or_takes_the_callers(law, expected, tmp_path, quiet):
    logs = {"porosity": [0.1], "ffi": [0.1], "bvi": [0.0]}
    M.perm_calibration(*law, bvi_floor=0.02).save(tmp_path / "fit.pk")
    saved = pickle.loads(pickle.dumps(pk.load(tmp_path / "fit.pk")))
    assert M.perm_from_calibration(saved, **logs).values == pytest.approx(expected)
    assert M.perm_from_calibration(M.perm_calibration(*law), **logs, bvi_floor=0.02).values == pytest.approx(
        expected
    )
    with pytest.warns(pk.PetrokitWarning, match="own floor on bound fluid, 0.02"):
        M.perm_from_calibration(saved, **logs, bvi_floor=0.03)


def test_a_fit_with_a_floor_keeps_plugs_with_no_bound_fluid(quiet):
    ffi, bvi = np.linspace(0.05, 0.2, 8), np.array([0, 0.01, 0.05, 0.03, 0.1, 0.001, 0.07, 0.04])
    k = 500 * (ffi + bvi) ** 3 * (ffi / np.maximum(bvi, 0.02)) ** 1.5
    fit = M.calibrate_permeability(k, ffi + bvi, ffi=ffi, bvi=bvi, model="timur_coates", bvi_floor=0.02)
    assert (fit.n, fit.a, fit.b, fit.c) == pytest.approx((8, 500, 3, 1.5))
    assert fit.permeability.values == pytest.approx(k)


def test_a_calibration_is_applied_at_its_own_cutoff(quiet):
    law = M.perm_calibration("timur_coates", 1e4, 4, 2, cutoff=128)
    with_bins = well_of(**MRIL, MPHI=20, MFFI=16).models.nmr_volumes()
    assert M.perm_from_calibration(law, volumes=with_bins).values == pytest.approx(16 * (6 / 14) ** 2)
    with pytest.warns(pk.PetrokitWarning, match="holds only if BFV was cut off at 128 ms"):
        M.perm_from_calibration(law, volumes=well_of(MPHI=20, MFFI=16).models.nmr_volumes())


def plugs_of(count, law):
    """A log whose porosity and T2LM vary apart, with a plug at each depth."""
    random = np.random.default_rng(0)
    porosity, t2lm = random.uniform(0.1, 0.3, count), 10 ** random.uniform(1, 2.5, count)
    curves = {"TCMR": Q(porosity, "v/v"), "CMFF": Q(porosity * random.uniform(0.2, 0.7, count), "v/v")}
    well = pk.Well("A", Q(np.arange(count), "m"), {**curves, "T2LM": Q(t2lm, "ms")})
    return well.with_tables(core=pk.Table({"Permeability": Q(law(porosity, t2lm), "mD")}, well.depth))


def test_core_picks_the_model_and_enough_plugs_fix_its_exponents():
    def law(porosity, t2lm):
        return 0.5 * porosity**3 * t2lm**1.7

    run = SCRIPT.run(well := plugs_of(20, law))
    fit = run["CALIBRATION"]
    assert fit.model == "sdr" and (fit.a, fit.b, fit.c) == pytest.approx((0.5, 3, 1.7))
    assert run.well["PERM"].values == pytest.approx(well.tables["core"]["PERM"].values)
    assert SCRIPT.run(well, {"MODEL": "timur_coates"})["CALIBRATION"].model == "timur_coates"
    few = SCRIPT.run(plugs_of(6, law))["CALIBRATION"]
    assert (few.b, few.c, few.basis) == (4, 2, "a fitted to 6 of 6 plugs")


def test_an_unphysical_exponent_is_not_used():
    fit = SCRIPT.run(plugs_of(20, lambda porosity, t2lm: 51 * porosity**-0.67 * t2lm**0.5))["CALIBRATION"]
    assert (fit.b, fit.c) == (4, 2)


def test_core_that_cannot_be_used_is_said_so():
    run = SCRIPT.run(well := plugs_of(3, lambda porosity, t2lm: t2lm))
    assert run["CALIBRATION"].n == 0 and "nothing is calibrated" in run.warnings[0]
    run = SCRIPT.run(well.with_tables(core=pk.Table({"CPOR": Q([1, 2, 3], "%")}, well.depth)))
    assert "no permeability among CPOR" in run.warnings[0]


@pytest.mark.parametrize("log", [nmr.delivered, nmr.logged])
def test_the_demo_field_from_bins_or_echoes(log, cored, tmp_path):
    run = SCRIPT.run(cored)
    fit = run["CALIBRATION"]
    assert run.warnings == () and fit.shift.m_as("m") == pytest.approx(CORE_SHIFT, abs=0.05)
    assert len(fit.plot().axes) == 4

    fit.save(tmp_path / "fit.pk")
    blind = SCRIPT.run(log(UNCORED), {"CALIBRATION": pk.load(tmp_path / "fit.pk")})
    rock, depth = truth(UNCORED), blind.well.depth.values
    clean = rock.blur(rock.sand, nmr.RESOLUTION, depth) > 0.999
    ours, true = blind.well["PERM"].values[clean], rock.blur(rock.permeability, nmr.RESOLUTION, depth)[clean]
    assert blind.warnings == () and pk.rms(np.log10(ours / true)) < 0.15
    assert ours.mean() == pytest.approx(true.mean(), rel=0.25)  # the rock does not obey Timur-Coates exactly
