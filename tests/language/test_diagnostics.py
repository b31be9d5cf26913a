import pytest
from hypothesis import given
from hypothesis import strategies as st

import petrokit as pk
from petrokit._language.diagnostics import diagnose, line_and_column
from petrokit._language.script import Request

WELL = pk.Well(
    "A-1",
    pk.Q([1000, 1001], "m"),
    {"GR": pk.Q([40, 80], "gAPI"), "RHOB": pk.Q([2.3, 2.4], "g/cm3"), "PRES": pk.Q([200, 201], "bar")},
)


def marked(text, diagnostic):
    return text[diagnostic.start : diagnostic.end]


def test_an_error_marks_its_own_words_and_other_lines_keep_their_units():
    text = "X = RHOB*2\nY = GAMA + 1\n"
    (error,), units = diagnose(text, WELL)
    assert (error.severity, marked(text, error)) == ("error", "GAMA")
    assert (text[units[0].start : units[0].end], units[0].unit) == ("X = RHOB*2", "g/cm3")


@pytest.mark.parametrize(
    "text",
    ["X = PRES - 100", "X = PRES - 100\n", "let SHALE = 100\nX = GR/SHAEL", "X = vsh_liner(GR, 20, 120)"],
)
def test_each_fix_gives_a_script_with_no_error(text):
    (error,) = [found for found in diagnose(text, WELL).diagnostics if found.severity == "error"]
    assert error.fixes
    for fix in error.fixes[:1] if "Did you mean" in error.message else error.fixes:
        mended = text[: fix.start] + fix.text + text[fix.end :]
        assert pk.compile(mended).run(WELL).outputs == ("X",)


def test_a_warning_stands_at_its_line():
    text = "X = GR\n  param SPARE = 3\nY = RHOB < 1900\n"
    spare, doubt = diagnose(text, WELL).diagnostics
    assert (marked(text, spare), spare.message) == ("param SPARE = 3", "No line uses the parameter SPARE.")
    assert doubt.severity == "warning" and line_and_column(text, doubt.start)[0] == 2 and doubt.fixes


def test_a_fault_in_other_text_stands_where_that_text_comes_in(tmp_path):
    (tmp_path / "shared.pk").write_text("param B = (\n")
    text = '# use "shared.pk" for B\nuse "shared.pk"\n'
    error = diagnose(text, folder=tmp_path).diagnostics[0]
    assert line_and_column(text, error.start) == (1, 0) and error.message.startswith("shared.pk, line 1")
    text = "X = GR\nparam RHO = 900 [kg/m3]\nY = RHO*2"
    error = diagnose(text, WELL, request=Request({}, {"RHO": "950"}, {})).diagnostics[0]
    assert marked(text, error) == "param RHO" and "the parameter table" in error.message


def test_columns_count_as_browsers_do():
    assert line_and_column("a\n# 🪨 x", 6) == (1, 5)


@given(st.text("XGR =+(),[]'\"\n#m1.é", max_size=30))
def test_any_text_gets_places_within_it(text):
    assert all(0 <= found.start <= found.end <= len(text) for found in diagnose(text, WELL).diagnostics)
