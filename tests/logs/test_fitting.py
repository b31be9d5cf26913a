import numpy as np
import pytest
from scipy import signal, stats

import petrokit as pk

m = pk.models
DEPTH = np.arange(1000, 1060, 0.1)
PLUGS = np.arange(1002, 1058, 0.3)


def make_well(seed=0, zones=(("Upper", 1000, 1030), ("Lower", 1030, 1060))):
    random = np.random.default_rng(seed)
    phie, vsh = (np.convolve(random.random(len(DEPTH)), np.ones(5) / 5, "same") for _ in range(2))
    curves = {"PHIE": pk.Q(0.4 * phie, "v/v"), "VSH": pk.Q(vsh, "v/v"), "FACIES": 1 + (DEPTH // 5) % 2}
    edges = [pk.Zone(name, pk.Q(top, "m"), pk.Q(base, "m")) for name, top, base in zones]
    return pk.Well("A", pk.Q(DEPTH, "m"), curves, zones=edges)


WELL = make_well()
PHIE, VSH = (np.interp(PLUGS, DEPTH, WELL[name].values) for name in ("PHIE", "VSH"))


def core(name, values, unit, depth=PLUGS):
    return pk.Table({name: pk.Q(values, unit)}, pk.Q(depth, "m"))[name]


def terms(fit, row=0, suffix=""):
    table = fit.coefficients
    return [table[f"C{i}{suffix}"].values[row] for i in range(3) if f"C{i}" in table.columns]


def test_a_line_agrees_with_scipy_whatever_the_units():
    porosity = 0.02 + 0.9 * PHIE + np.random.default_rng(1).normal(0, 0.01, len(PLUGS))
    plugs = pk.Table({"CPOR": pk.Q(100 * porosity[::-1], "%")}, pk.Q(PLUGS[::-1] / 0.3048, "ft"))
    fit = m.fit_regression(plugs["CPOR"], WELL["PHIE"].to("%"), before=WELL["PHIE"])
    peer = stats.linregress(PHIE, porosity)
    assert terms(fit) == pytest.approx([peer.intercept, peer.slope])
    assert terms(fit, suffix="_ERROR") == pytest.approx([peer.intercept_stderr, peer.stderr])
    assert (fit.n, fit.r2) == pytest.approx((len(PLUGS), peer.rvalue**2))
    assert fit.rmse_before.m_as("v/v") == pytest.approx(np.sqrt(np.mean((porosity - PHIE) ** 2)))
    blocks = np.array_split(np.arange(len(PLUGS)), 5)
    held = [np.polyval(np.polyfit(np.delete(PHIE, b), np.delete(porosity, b), 1), PHIE[b]) for b in blocks]
    assert fit.cv_rmse.m_as("v/v") == pytest.approx(np.sqrt(np.mean((np.concatenate(held) - porosity) ** 2)))


def test_errors_stay_honest_when_neighbouring_samples_are_alike():
    random, scores, textbook = np.random.default_rng(2), [], []
    for _ in range(100):
        x, noise = signal.lfilter([1], [1, -0.9], random.normal(size=(2, len(DEPTH))))
        fit = m.fit_regression(core("Y", x + noise, "", DEPTH), core("X", x, "", DEPTH))
        scores.append((terms(fit)[1] - 1) / terms(fit, suffix="_ERROR")[1])
        textbook.append((terms(fit)[1] - 1) / stats.linregress(x, x + noise).stderr)
    assert 0.8 < np.std(scores) < 1.4
    assert np.std(textbook) > 2.5


def test_permeability_is_fitted_in_log_space_after_an_automatic_shift():
    k = 10 ** (-1 + 15 * PHIE - 2 * VSH)
    k[5] = 0
    with pytest.warns(pk.PetrokitWarning, match="zero or negative at 1"):
        fit = WELL.models.fit_regression(
            core("CPERM", k / 1000, "D", PLUGS - 1.3),
            "PHIE",
            "VSH",
            logarithmic=True,
            shift=pk.Q("1 m"),
            max_shift=pk.Q("1 m"),
        )
    assert fit.shift.m_as("m") == pytest.approx(1.3)
    assert terms(fit) == pytest.approx([-1, 15, -2])
    other = make_well(5)
    applied = other.models.apply_fit(fit, other["PHIE"].to("%"), "VSH").to("mD").values
    np.testing.assert_allclose(applied, 10 ** (-1 + 15 * other["PHIE"].values - 2 * other["VSH"].values))
    assert fit.plot().axes[1].get_xscale() == "log"


def test_a_fit_by_zone_goes_to_a_well_whose_zones_differ():
    fit = WELL.models.fit_regression(core("Y", np.where(PLUGS < 1030, 1, 2) * PHIE, ""), "PHIE", by_zone=True)
    assert fit.coefficients["GROUP"].values.tolist() == ["overall", "Upper", "Lower"]
    assert fit.rmse.magnitude < 1e-9
    other = make_well(1, [("UPPER Fm.", 1000, 1010), ("Lower", 1010, 1050), ("Basal", 1050, 1060)])
    with pytest.warns(pk.PetrokitWarning) as said:
        found = other.models.apply_fit(fit, "PHIE").values
    assert "no equation for Basal. The overall" in str(said[0].message)
    phie, (c0, c1) = other["PHIE"].values, terms(fit)
    expected = np.select([DEPTH < 1009.99, DEPTH < 1049.99], [phie, 2 * phie], c0 + c1 * phie)
    np.testing.assert_allclose(found, expected, atol=1e-9)
    with pytest.raises(pk.PetrokitError, match="--tops"):
        other.with_zones([]).models.apply_fit(fit, "PHIE")


def test_facies_may_come_from_the_core_and_move_with_it():
    names = np.where(np.arange(len(PLUGS)) % 2, "sand", "silt").astype(object)
    names[:3] = "coal"
    table = pk.Table({"Y": np.where(names == "sand", 3, 1) * PHIE, "ROCK": names}, pk.Q(PLUGS - 1, "m"))
    with pytest.warns(pk.PetrokitWarning, match="coal has too few"):
        fit = m.fit_regression(table["Y"], WELL["PHIE"], by=table["ROCK"], shift=pk.Q("1 m"))
    slopes = dict(zip(fit.coefficients["GROUP"].values, fit.coefficients["C1"].values, strict=True))
    assert (slopes["sand"], slopes["silt"]) == pytest.approx((3, 1))


def test_a_fit_to_another_curve_by_facies_code_and_flag():
    target = np.where(DEPTH < 1040, WELL["FACIES"].values * WELL["PHIE"].values, 99)
    fit = WELL.models.fit_regression(target, "PHIE", by="FACIES", where=DEPTH < 1040)
    applied = WELL.models.apply_fit(fit, "PHIE", by="FACIES").values
    np.testing.assert_allclose(applied, WELL["FACIES"].values * WELL["PHIE"].values, atol=1e-12)
    np.testing.assert_allclose(fit.fitted.values, applied)
    with pytest.raises(pk.PetrokitError, match="Give by"):
        WELL.models.apply_fit(fit, "PHIE")


def test_upscaling_averages_away_what_the_log_cannot_see():
    depth = np.arange(1002.025, 1058, 0.05)
    laminae = np.interp(depth, DEPTH, WELL["PHIE"].values) + 0.1 * (-1) ** np.arange(len(depth))
    fit = m.fit_regression(core("Y", laminae, "", depth), WELL["PHIE"], window=pk.Q("0.5 m"))
    assert fit.n == 112
    assert terms(fit) == pytest.approx([0, 1], abs=1e-6)


def test_extrapolation_is_counted():
    fit = m.fit_regression(core("Y", PHIE, ""), WELL["PHIE"])
    with pytest.warns(pk.PetrokitWarning, match="extrapolated at 1 of 2"):
        m.apply_fit(fit, pk.Curve("PHIE", [0.2, 0.6], "v/v"))


@pytest.mark.filterwarnings("error")
def test_a_fit_is_applied_only_where_asked():
    fit = m.fit_regression(core("Y", PHIE, ""), WELL["PHIE"])
    found = m.apply_fit(fit, pk.Curve("PHIE", [0.2, 0.6, 0.6], "v/v"), where=[1, 0, np.nan])
    np.testing.assert_allclose(found.values, [0.2, np.nan, np.nan])


def test_core_given_as_the_log_is_noticed():
    with pytest.warns(pk.PetrokitWarning, match="Give core first"):
        m.fit_regression(WELL["PHIE"], core("Y", PHIE, ""))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda y: m.fit_regression(y), "at least one log"),
        (lambda y: m.fit_regression(y, WELL["PHIE"], shift=pk.Q("500 m")), "has 0"),
        (lambda y: m.fit_regression(y, WELL["PHIE"], WELL["PHIE"].to("%")), "follows from"),
        (lambda y: m.fit_regression(y, WELL["PHIE"], by=WELL["VSH"]), "facies codes"),
        (lambda y: m.fit_regression(y, WELL["PHIE"], by_zone=True), "--tops"),
        (lambda y: m.fit_regression(y, WELL["PHIE"].quantity), "no depths"),
        (
            lambda y: WELL.models.apply_fit(WELL.models.fit_regression(y, "PHIE", "VSH"), "VSH", "PHIE"),
            "order",
        ),
        (lambda y: WELL.models.apply_fit(WELL.models.fit_regression(y, "PHIE", "VSH"), "PHIE"), "order"),
        (lambda y: m.apply_fit(m.fit_regression(y, WELL["PHIE"]), pk.Q([2.3], "g/cm3")), "Cannot convert"),
        (lambda y: m.regression(m.regression_terms(1), target="Y", unit="", logs="X", units=""), "2 coeff"),
    ],
)
def test_mistakes_are_explained(call, message):
    with pytest.raises(pk.PetrokitError, match=message):
        call(core("Y", PHIE + VSH, ""))


def test_a_table_with_no_rows_is_named_as_the_cause():
    well = pk.Well("A", pk.Q([10, 11, 12], "m"), {"PHIE": pk.Q([0.1, 0.2, 0.3], "v/v")})
    core = pk.Table({"CPERM": pk.Q([], "mD")}, depth=pk.Q([], "m"))
    with pytest.raises(pk.PetrokitError, match="CPERM has no rows"):
        pk.models.fit_regression(core["CPERM"], well["PHIE"])
