"""Rounding, and tables in a terminal."""

import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from petrokit._language.outcome import Row, by_well, summary_tables
from petrokit._objects.display import rounded, text_table


@pytest.mark.parametrize(
    ("value", "unit", "text"),
    [
        (124.31, "m", "124.3"),
        (0.154, "m", "0.15"),
        (-0.0, "ft", "0.0"),
        (0.18618, "v/v", "0.186"),
        (0.021637, "v/v", "0.022"),
        (0.00032, "v/v", "0.0003"),
        (1234.56, "mD", "1235"),
        (0.030535, "ohm.m", "0.0305"),
        (0.81423, "", "0.814"),
        (25899, "", "25899"),
        (float("nan"), "m", ""),
        ("dry", "", "dry"),
    ],
)
def test_figures_are_rounded_as_the_trade_quotes_them(value, unit, text):
    assert rounded(value, unit) == text


@settings(deadline=None, derandomize=True)
@given(st.floats(-1e12, 1e12), st.sampled_from(["m", "v/v", "mD", "%", "", "MPa"]))
def test_only_zero_is_shown_as_zero(value, unit):
    shown = float(rounded(value, unit))
    assert (shown == 0) == (value == 0)
    assert shown == pytest.approx(value, rel=0.5, abs=1e-300)


def test_wells_in_feet_and_in_metres_share_a_column():
    nets = [("A", 10, "m"), ("B", 100, "ft"), ("FIELD", 40.48, "m")]
    rows = [Row(well, "ALL", "NET", value, unit) for well, value, unit in nets]
    assert summary_tables(by_well(rows)) == [
        (["zone", "NET [m]"], [["A", "10.0"], ["B", "30.5"], ["FIELD", "40.5"]])
    ]


HEADINGS = ["zone", *(f"FIGURE_{at} [v/v]" for at in range(9)), "remark"]
ROWS = [[name, *(f"0.{row}{at}5" for at in range(9)), "a long remark " * 9] for row, name in enumerate("AB")]


@pytest.mark.parametrize("width", [40, 80, 132])
def test_a_table_fits_the_terminal_and_loses_no_figure(monkeypatch, width):
    monkeypatch.setenv("COLUMNS", str(width))
    text = text_table(HEADINGS, ROWS)
    assert max(map(len, text.splitlines())) <= width
    for name, *figures, _ in ROWS:
        own = " ".join(line for line in text.splitlines() if line.startswith(name))
        assert re.findall(r"0\.\d+", own) == figures


def test_a_piped_table_keeps_a_row_on_a_line(monkeypatch, capsys):
    monkeypatch.delenv("COLUMNS", raising=False)
    assert len(text_table(HEADINGS, ROWS).splitlines()) == 3
