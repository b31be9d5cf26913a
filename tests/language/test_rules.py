"""The unit rules: each one's own example, other people's formulas, and the advice that they give."""

import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import petrokit as pk
from formula_cases import FILES, cases, judged, result, verdict_on, wells
from petrokit._language.check.rules.catalogue import RULES
from petrokit._models.registry import REGISTRY, load_plugin_file
from small_wells import well_of

OILFIELD, SI = wells()


def outcome(text, well=SI):
    try:
        run = pk.compile(text).run(well)
    except pk.ScriptError as error:
        return {"refuses": str(error)}
    return {"corrects": repr(result(run)), "warns": run.warnings, "notes": run.notes}


@pytest.mark.parametrize(
    ("place", "rule"),
    [pytest.param(p, rule, id=f"{rule.check.__name__} at {p.__name__}") for p in RULES for rule in RULES[p]],
)
def test_a_rules_example_shows_it_at_work(place, rule, monkeypatch):
    with_it = outcome(rule.example)
    monkeypatch.setitem(RULES, place, [other for other in RULES[place] if other is not rule])
    assert with_it.get(rule.outcome)
    assert with_it[rule.outcome] != outcome(rule.example).get(rule.outcome)


# Nothing in these shows the slip, or petrokit converts and so gives the right number all the same.
MAY_PASS = {
    "m_temp_f_as_c",
    "m_depth_ft_on_m",
    "m_poisson_slowness_as_velocity",
    "m_hydrostatic_sg_in_ppg_formula",
    "m_radians",
    "m_cond_reciprocal",
    "m_poisson_mixed",
}


@pytest.mark.parametrize("file", FILES, ids=lambda file: file.stem)
def test_other_peoples_formulas(file):
    found = judged(file)
    assert len({case["id"] for case in cases(file)}) == len(cases(file))
    assert found["silently wrong"] == found["broken"] == found["false alarm"] == []
    assert set(found["wrong label"]) <= {"th_k_ratio"}  # it is in ppm/%, and its author gave it no unit
    assert set(found["mistake missed"]) <= MAY_PASS
    was_run = {case["id"] for case in cases(file) if case["released"] != "refused"}
    assert not was_run & {*found["refused"], *found["mistake refused"]}


# Each value is what a calculator gives for the readings in formula_cases.py.
RIGHT = [
    ("VP = 304.8/DT; X = 0.5*VP^3", 23.0546, ""),
    ("VP = 304.8/DT; X = VP*1000", 3585.88, "m/s"),
    ("VP = 304.8/DT; X [ft/s] = VP*1000", 11764.7, "ft/s"),
    ("VP = 304.8/DT; VS = 0.8621*VP - 1.1724", 1918.99, "m/s"),
    ("VP = 304.8/DT; VS = 0.8621*VP - 1.1724; X = 2*RHOB*VS^2 + 1", 18.0869, ""),
    ("VP = 1e6/DT; FAST = VP > 12000", 0, ""),
    ("VP = 304.8/DT; VS = 304.8/DTS; X = (VP - 1)/VS", 1.23016, ""),
    ("VP = 304.8/DT; if GR > 50 then VP = 1.1*VP end; X = LN(VP)", 1.37232, ""),
    ("VP = 304.8/DT; X = VP - VS", 1483.81, "m/s"),
    ("VP = 304.8/DT; X = 0.45*VP", 1613.65, "m/s"),
    ("VCL = 0.035*THOR", 0.28, "v/v"),
    ("CARBON [%] = 0.6*URAN - 0.1", 1.4, "%"),
    ("CARBON = 0.6*URAN", 1.5, ""),
    ("K2O = 1.2*POTA", 1.8, "%"),
    ("X = TAN(PI/4 + DEVI/2)", 1.73205, ""),
    ("A = 0.5; X = COS(PI/2 - A)", 0.479426, ""),
    ("X = 9.81*RHOB", 22.7592, ""),
    ("X = 1.02*RHOB", 2.3664, "g/cm3"),
    ("X = RHOB/2.65", 0.875472, ""),
    ("X = 0.35*PERM", 52.5, "mD"),
    ("X = PI*CALI^2/4", 65.0388, "in2"),
    ("X = CALI^2/1029.4", 0.0804449, ""),
    ("input TVD [ft]; P = 0.44*TVD", 3520, ""),
    ("input TEMP [degF]; T = TEMP + 460", 650, ""),
    ("X [m] = TVD/2", 1219.2, "m"),
    ("X = 0.75*OBP", 40.3343, "MPa"),
    ("X = RHOB*(3*NPHI)/(10*RT); Y [ohm.m] = RT*1.3", 23.4, "ohm.m"),
    ("input PHIE [%]; K = 0.0045*EXP(0.52*PHIE); U = 100 - 3*PHIE", 43, ""),
    ("input PHIE [%]; K = 0.002*PHIE^4", 260.642, ""),
    ("K = (100*TCMR/10)^4*(FFI/BVI)^2", 107.567, ""),
    ("X = 0.433*RHOB*(TVD in [m])*3.281", 8036.88, ""),
    ("param MODE = 'oil'; X = IF(MODE = 'oil', 1, 2)", 1, ""),
    ("X = GR == 60", 1, ""),
    ("X = CLIP(GR,0,100)", 60, "gAPI"),
]

DOUBTFUL = [
    ("P = 0.45*TVD", r"input TVD \[m\] or input TVD \[ft\]"),
    ("G = 1.0; SV = G*TVD", "G hides a unit"),
    ("let G = 0.4*RHOB + 0.01; SV = G*TVD", "G hides a unit"),
    ("H = 2500 [m] - TVDSS; PC = 0.12*H", "0.12 hides a unit"),
    ("U = 12.7*VP", "12.7 hides a unit"),
    ("U [MPa] = 4.2*OBP", "4.2 hides a unit"),
    ("G = PRES/(TVD in [ft])", "which unit of PRES"),
    ("report N = 6290*integral(PHIE)", "6290 hides a unit"),
    ("SV = cumulative(0.43*RHOB)", "0.43 hides a unit"),
    ("G [Mpsi] = 3; U [psi] = 0.28*G", "converted from Mpsi to psi"),
    ("P [%] = NPHI; F = 0.7/P^1.9", "P is in % here"),
    ("PHIT [%] = NPHI; PAY = PHIT > 0.1", r"0.1 \[%\] or 0.1 \[v/v\]"),
    ("input PHIE [%]; K = 10^(0.2*PHIE - 2); U = 130*EXP(-5*PHIE)", "PHIE is in % here"),
    ("input RHOB [kg/m3]; COAL = RHOB < 1.9", r"1.9 \[g/cm3\]"),
    ("X = CALI - BS > 40", r"40 \[mm\]"),
    ("X = T2LM > 0.033", r"0.033 \[s\]"),
    ("X = RHOB - 1000*PHIE", r"1000 \[kg/m3\]"),
    ("VP = 304800/DT; X = VP - 1.5", r"1.5 \[km/s\]"),
    ("X = MAX(0, NPHI - 30*VSH)", "30 looks like percent"),
    ("SO = 100 - SW", "100 looks like percent"),
    ("param P = uniform(5 [%], 15); X = P*GR", r"15 \[%\]"),
    ("K = (TCMR/10)^4*(FFI/BVI)^2", "perm_timur_coates"),
    ("let P = (2.65 - RHOB)/1.65; K = 0.136*P^4.4/25^2", "P in %"),
    ("input TEMP [degC]; X = (75 + 6.77)/(TEMP + 6.77)", "TEMP in degF"),
    ("VP = 1e6/DT; X = 0.31*VP^0.25", "VP in m/s, not in ft/s"),
    ("R = ILD; X = LOG(R) - LOG(LLD)", "both the well's RT"),
    ("A = GR = -999", r"A = \(GR = -999\)"),
    ("X [GPa] = (RHOB in [g/cm3])*(VS in [ft/s])^2", "outside its plausible range"),
]


@pytest.mark.parametrize("well", wells(), ids=["oilfield", "SI"])
@pytest.mark.parametrize(("text", "value", "unit"), RIGHT)
def test_sound_formulas_run_as_meant_with_no_warning(text, value, unit, well):
    run = pk.compile(text).run(well)
    assert result(run) == (pytest.approx(value, rel=1e-5), unit)
    assert run.warnings == ()


@pytest.mark.parametrize(("text", "message"), DOUBTFUL)
def test_doubtful_formulas_run_and_are_warned_of(text, message):
    for well in wells():
        assert re.search(message, " ".join(pk.compile(text).run(well).warnings))


def test_a_doubtful_number_is_kept_and_later_lines_still_see_its_unit():
    assert result(pk.compile("P = 0.052*10*TVD").run(OILFIELD)) == (pytest.approx(4160), "")
    assert result(pk.compile("A = 0.433*RHOB; B = A + 20 [kg/m3]").run(SI)) == (
        pytest.approx(1.02456),
        "g/cm3",
    )


@pytest.mark.parametrize(
    ("top", "base", "cut_off", "is_warned"),
    [
        (1000, 1100, 1050, False),  # in feet it would be far above
        (1000, 1100, 3450, True),
        (1000, 1100, 90000, True),
        (1000, 1100, 200, False),  # above the well in either unit
        (200, 3600, 3100, True),  # inside it in both
    ],
)
def test_bare_depth_cut_off_is_warned_of_unless_the_well_settles_it(top, base, cut_off, is_warned):
    script = pk.compile(f"X = DEPTH > {cut_off}")
    script.run(well_of([cut_off - 1, cut_off + 1]))  # the check is of each well, not of the first of its kind
    assert bool(script.run(well_of([top, base])).warnings) == is_warned


def test_a_comparison_with_the_null_marker_tests_for_null():
    well = well_of(RHOB=[2.3, np.nan])
    for text, expected in {"RHOB > -999": [1, 0], "-999.25 < RHOB": [1, 0], "RHOB <= -999": [0, 1]}.items():
        assert pk.compile(f"X = {text}").run(well).well["X"].values.tolist() == expected


def pasted(text, message):
    """The script with each candidate of a message's first list written in as printed."""
    listed = re.search(r"(input \w+ \[[^\]]+\](, | or )?){2,}", message)
    return [f"{line}\n{text}" for line in re.findall(r"input \w+ \[[^\]]+\]", listed[0] if listed else "")]


def test_advice_lists_candidates_that_run_and_one_of_them_is_right():
    tried = 0
    for file in FILES:
        told = {*judged(file)["refused"], *judged(file)["warned"]}
        for case in (case for case in cases(file) if case["id"] in told):
            said = outcome(case["text"])
            message = said.get("refuses") or " ".join(said["warns"])
            if message.count("Say which unit") == message.count("script, line") == 1:
                options = pasted(case["text"], message)
                if case["id"] == "eaton_sonic_2":  # two more numbers are then asked for their units
                    assert all("[psi/ft]" in outcome(option)["refuses"] for option in options)
                    text = options[-1].replace("0.465*", "0.465 [psi/ft]*").replace("55 +", "55 [us/ft] +")
                    assert verdict_on({**case, "text": text}, SI) == "right"
                    continue
                runs = [pk.compile(option).run(SI) for option in options]
                values = [result(run, case["output"])[0] for run in runs]
                is_right = any(value == pytest.approx(case["expected"], rel=0.01) for value in values)
                assert is_right or any(run.warnings for run in runs), case["id"]
                tried += is_right
    assert tried >= 25


def test_one_message_asks_for_all_that_a_line_lacks_and_offers_nothing_that_fails():
    message = outcome("TEMP = 60 + 0.015*DEPTH")["refuses"]
    assert "TEMP [degF] = ..." in message and "input DEPTH [ft]" in message
    assert "100 [psi]" in outcome("X = PRES - 100")["refuses"]
    assert "100 [psi]" not in outcome("X = LOG(PRES - 100)")["refuses"]


def test_a_plugin_supplies_well_known_formulas_as_data(tmp_path):
    (tmp_path / "basin.py").write_text("import petrokit as pk\n")
    (tmp_path / "formulas.toml").write_text(
        '["the basin law"]\nconstants = ["7.31", "^3.3"]\nunits = ["%"]\n'
    )
    name = load_plugin_file(tmp_path / "basin.py")
    try:
        REGISTRY.forget(name)
        assert "the basin law, which is written for PHIE in %" in outcome("K = 7.31*PHIE^3.3")["warns"][0]
        assert outcome("K = 7.31*(100*PHIE)^3.3")["warns"] == ()
    finally:
        (tmp_path / "formulas.toml").unlink()


def test_the_models_that_well_known_formulas_point_to_exist():
    from petrokit._models.known_formulas import known_formulas

    models = {formula.model for formula in known_formulas()} - {""}
    assert len(models) > 10 and [name for name in models if REGISTRY.find(name) is None] == []


def test_a_long_chain_of_names_needs_no_recursion():
    text = (
        "A0 = 304.8/DT\n" + "".join(f"let A{n + 1} = (A{n} + A{n})/2\n" for n in range(700)) + "X = LOG(A700)"
    )
    assert result(pk.compile(text).run(SI))[0] == pytest.approx(np.log10(304.8 / 85))


@pytest.mark.parametrize("text", ["X = MIN(1000, TVD)", "X = MAX(TVD, 12000)", "X = CLIP(TVD, 10, 500)"])
def test_a_bare_limit_on_a_depth_is_warned_of(text):
    assert all("has no unit" in " ".join(outcome(text, well)["warns"]) for well in (SI, OILFIELD))


STORED = {
    "TVD": ["m", "ft"],
    "PRES": ["MPa", "psi", "bar", "psig"],
    "VP": ["m/s", "ft/s", "km/s"],
    "RHOB": ["g/cm3", "kg/m3"],
    "NPHI": ["v/v", "%"],
    "DT": ["us/ft", "us/m"],
}
NUMBERS = ["2", "0.5", "0.052", "0.433", "9.81", "1000", "304.8", "8100", "2480", "100 [ft]", "5 [MPa]"]
LEAVES = st.sampled_from([*STORED, *STORED, "DEPTH", "A", "A", "integral(NPHI)", "(TVD in [ft])", *NUMBERS])
EXPRESSIONS = st.recursive(
    LEAVES,
    lambda inner: st.one_of(
        st.builds("({} {} {})".format, inner, st.sampled_from("*/*/*/+->"), inner),
        st.builds("{}({})".format, st.sampled_from(["SQRT", "ABS", "LOG", "gradient"]), inner),
        st.builds("MIN({}, {})".format, inner, inner),
    ),
    max_leaves=4,
)
FIRST = st.sampled_from(["A = 0.433*RHOB", "A = 304.8/DT", "let A = 0.44*TVD", "A = TVD/2", "A [psi] = PRES"])
TARGETS = st.sampled_from(["X", "X", "X", "X [m]", "X [MPa]", "VS"])


@given(
    st.lists(st.builds("{}; {} = {}".format, FIRST, TARGETS, EXPRESSIONS), min_size=3, max_size=3),
    st.fixed_dictionaries({name: st.sampled_from(units) for name, units in STORED.items()}),
)
def test_with_no_warning_a_result_is_the_same_whatever_units_the_well_is_stored_in(scripts, units):
    other = pk.Well("A", OILFIELD.depth, [SI[name].to(unit) for name, unit in units.items()])
    for text in scripts:
        try:
            runs = [pk.compile(text).run(well) for well in (SI, other)]
        except pk.ScriptError:
            assert outcome(text, SI) == outcome(text, other)
            continue
        if not any(run.warnings for run in runs):
            one, two = (run.well[run.outputs[-1]] for run in runs)
            assert bool(one.unit) == bool(two.unit), text
            converted = two.to(one.unit) if one.unit else two
            np.testing.assert_allclose(converted.values, one.values, rtol=1e-6, atol=1e-6, err_msg=text)
