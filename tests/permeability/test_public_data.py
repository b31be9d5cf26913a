"""Against vendors' and instruments' own results."""

import numpy as np
import pytest

import petrokit as pk

M, Q = pk.models, pk.Q


def rms(values):
    return np.sqrt(np.nanmean(values**2))


def test_mril_echoes_give_the_vendors_porosity(data):
    well = pk.read(data / "nmr/mril_echoes.xlsx", units={"ECHOA": "pu", "ESPACEA": "ms"})
    fit = well.models.t2_inversion("ECHOA", echo_spacing=well["ESPACEA"])
    effective = M.porosity_nmr(fit.distribution, above=Q(2.83, "ms"))
    assert fit.n == 401
    assert rms(effective.to("pu").values - well["MPHIA"].to("pu").values) < 0.6


def test_bunter_train_gives_the_instruments_log_mean_and_noise(data):
    lab = pk.read_table(data / "nmr/cpmg_bunter.txt", units={"X": "ms"})
    fit = M.t2_inversion(lab["Real"], lab["X"], quadrature=lab["Imaginary"], water_amplitude=1e5)
    assert fit.mean_t2lm.m_as("ms") == pytest.approx(12.777, rel=0.05)
    assert 1e5 * fit.noise.values[0] == pytest.approx(82.92, rel=0.1)


def test_rwth_train_gives_the_supplied_log_mean(data):
    lab = pk.read_table(data / "nmr/cpmg_rwth.dat", units={"COL1": "s"})
    fit = M.t2_inversion(lab["COL2"], lab["COL1"], quadrature=lab["COL3"], water_amplitude=100)
    t2, amplitudes = np.loadtxt(data / "nmr/cpmg_rwth_t2.dat", unpack=True)
    supplied = M.t2_log_mean(M.t2_distribution(amplitudes / 100, t2=Q(t2, "s"))).values[0]
    assert supplied == pytest.approx(22.9, abs=0.05)
    assert fit.mean_t2lm.m_as("ms") == pytest.approx(supplied, rel=0.05)


def test_bakken_gives_the_vendors_permeabilities(data):
    well = pk.read(data / "nmr/cmr_bakken.las")
    bound = well["TCMR"].quantity - well["CMFF"].quantity
    for name, ours in (
        ("KSDR", well.models.perm_sdr()),
        ("KTIM", well.models.perm_timur_coates(bvi=bound)),
    ):
        theirs = well[name].to("mD").values
        assert np.nanmedian(ours.values[theirs > 0] / theirs[theirs > 0]) == pytest.approx(1, abs=0.02)


def test_calibration_on_sidewall_cores(data):
    core = pk.read_table(data / "nmr/cmr_core.csv")
    fit = M.calibrate_permeability(core["Kair"], core["CMRP_3ms"], ffi=core["CMFF"], bvi=core["BVI"])
    assert (fit.model, fit.n) == ("timur_coates", 56)
    assert (fit.rmse_before, fit.rmse, fit.cv_rmse) == pytest.approx((0.256, 0.176, 0.187), abs=0.001)
    assert fit.cv_rmse <= 0.19


def test_calibration_matches_the_cores_to_the_log(data):
    feet = {"DEPTH": "ft"}
    core, log = (
        pk.read_table(data / "nmr/cmr_core.csv", units=feet),
        pk.read(data / "nmr/cmr_log.csv", units=feet),
    )
    fit = M.calibrate_permeability(core["Kair"], log["CMRP_3MS"], ffi=log["CMFF"], bvi=log["BVI"])
    assert fit.n == 56 and fit.cv_rmse <= 0.19


def test_volve_bins_give_the_vendors_volumes(data):
    """The file does not state its bin times. Two to an octave from 0.5 ms reproduce its T2GM."""
    well = pk.read(data / "nmr/volve_F1_lwd_nmr.json")
    bins = well.models.t2_distribution(*(f"TPOR{i:02}" for i in range(1, 28)), shortest=0.5, longest=4096)
    assert np.nanmedian(np.abs(M.t2_log_mean(bins).values / well["T2GM"].values - 1)) < 0.01
    ours = {
        "MPHS": M.porosity_nmr(bins),
        "MCBW": M.cbw_cutoff(bins, 3.3),
        "MBVI": M.bvi_cutoff(bins, clay_cutoff=3.3),
        "MBVM": M.ffi_cutoff(bins),
    }
    for name, curve in ours.items():
        assert rms(curve.to("pu").values - well[name].to("pu").values) < 0.1, name


def test_a_script_gives_the_vendors_ktim(data):
    run = pk.compile("PERM = perm_timur_coates(TCMR, CMFF, TCMR - CMFF)").run(
        pk.read(data / "nmr/cmr_bakken.las")
    )
    theirs = run.well["KTIM"].values
    assert np.nanmedian(run.well["PERM"].values[theirs > 0] / theirs[theirs > 0]) == pytest.approx(
        1, abs=0.02
    )


def nmr_log(path, settings=None, **options):
    return pk.compile("nmr_log").run(pk.read(path, **options), settings or {})


def mean_and_tail(curve):
    values = curve.to("mD").values
    return np.array([np.nanmean(values), *np.nanpercentile(values, [90, 99, 100])])


def test_nmr_log_gives_the_mean_and_tail_of_the_bakken_vendor(data):
    run = nmr_log(data / "nmr/cmr_bakken.las")
    assert run.warnings == ()
    for ours, theirs in (("PERM", "KTIM"), ("PERM_SDR", "KSDR")):
        assert mean_and_tail(run.well[ours]) == pytest.approx(mean_and_tail(run.well[theirs]), rel=0.01)
    printed = run.well["KTIM"].values > 0.01  # below this the file's four decimals show
    assert rms(np.log10(run.well["PERM"].values[printed] / run.well["KTIM"].values[printed])) < 0.002
    unfloored = nmr_log(data / "nmr/cmr_bakken.las", {"BVI_FLOOR": 0})
    assert mean_and_tail(unfloored.well["PERM"])[0] > 100 and "give bvi_floor" in unfloored.warnings[0]


def test_nmr_log_against_the_volve_vendor_who_leaves_out_the_clay(data):
    well, script = pk.read(data / "nmr/volve_F1_lwd_nmr.json"), pk.compile("nmr_log")
    total, effective = script.run(well), script.run(well, mapping={"PHI_NMR": "MPHE"})
    assert total.warnings == effective.warnings == () and "magtrak" in total["NMR"].source
    theirs = mean_and_tail(well["MPERM"])
    assert mean_and_tail(total.well["PERM"]) / theirs == pytest.approx([0.62, 0.65, 0.54, 0.62], abs=0.02)
    assert mean_and_tail(effective.well["PERM"]) / theirs == pytest.approx([0.83, 0.82, 0.89, 0.88], abs=0.02)


def test_the_cmr_preset_gives_the_vendors_t2lm_and_an_mrils_times_are_caught(data):
    well, names = pk.read(data / "nmr/cmr_bakken.las"), [f"CBP{n}" for n in range(1, 9)]
    ratio = M.t2_log_mean(well.models.t2_distribution(*names, preset="cmr")).values / well["T2LM"].values
    assert np.percentile(ratio, [1, 50, 99]) == pytest.approx([0.93, 1.03, 1.08], abs=0.01)
    with pytest.warns(pk.PetrokitWarning, match="2.9 times the file's T2LM. preset = 'cmr'"):
        well.models.t2_distribution(*names, shortest=4, longest=512)


@pytest.mark.parametrize(
    ("name", "vendors", "cutoff"),
    [
        ("nmr/mril_bins.csv", "MFFI", 22.6),
        ("las_oddities/cmr_channels.las", "CMFF", 33),
    ],
)
def test_bins_found_by_name_give_the_vendors_free_fluid(data, name, vendors, cutoff):
    well = pk.read(data / name)
    ours = well.models.nmr_volumes(cutoff=Q(cutoff, "ms")).ffi
    assert rms(ours.to("pu").values - well[vendors].to("pu").values) < 0.05


def test_nmr_log_predicts_plugs_kept_out_of_the_fit(data):
    feet = {"DEPTH": "ft"}
    core, log = (
        pk.read_table(data / "nmr/cmr_core.csv", units=feet),
        pk.read(data / "nmr/cmr_log.csv", units=feet),
    )
    measured, predicted = core["Kair"].values, np.empty(len(core))
    for kept_out in np.array_split(np.arange(len(core)), 4):  # whole stretches of the well
        rest = pk.Table(
            {"CPERM": Q(np.delete(measured, kept_out), "mD")}, Q(np.delete(core.depth.values, kept_out), "ft")
        )
        run = pk.compile("nmr_log").run(log.with_tables(core=rest))
        predicted[kept_out] = M.match_depths(run.well["PERM"], core["Kair"]).values[kept_out]
    assert rms(np.log10(predicted / measured)) < 0.22
    assert mean_and_tail(pk.Curve("K", predicted, "mD")) == pytest.approx(
        mean_and_tail(core["Kair"]), rel=0.1
    )


def test_nmr_log_says_when_the_core_does_not_follow_the_log(data):
    said = " ".join(nmr_log(data / "nmr/mril_b2.las").warnings)
    assert all(part in said for part in ("397 plugs all read 0.0001", "by 1.4 decades", "the plugs average"))
    divided = nmr_log(data / "nmr/mril_b2.las", {"T2_CUTOFF": Q(33, "ms")})
    assert any("the bins miss MPHI by 1.5 p.u." in warning for warning in divided.warnings)
