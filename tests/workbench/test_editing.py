"""Edits change what was asked for, and no other byte."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import petrokit as pk
from petrokit._base.text_decoding import read_text
from petrokit._workbench.editing import tops
from petrokit._workbench.editing.encoding import decoded, encoded
from petrokit._workbench.editing.numbers_with_units import Amount, as_amount
from petrokit._workbench.editing.parameter_table import TableEditor
from petrokit._workbench.editing.read_back import CannotRewrite
from petrokit._workbench.editing.script import ScriptEditor

ZONES = [
    pk.Zone("Brent Gp.", "1000 m", "1004 m"),
    pk.Zone("Ness", "1002 m", "1004 m"),
    pk.Zone("Hugin Fm.", "1004 m", "1008 m"),
]
WELL = pk.Well("A-1", pk.Q([1001, 1003, 1005, 1009], "m"), {"GR": pk.Q([50] * 4, "gAPI")}, zones=ZONES)


@pytest.mark.parametrize(
    "data",
    [
        b"A = 1\r\nB = 25\r\n",
        b"A = 1\r\nB = 25\nC = 3\rD = 4",
        b"\xef\xbb\xbfA = 1\nB = 25",
        "# Sør\nB = 25  # °C, på land\n".encode("cp1252"),
        "# Пласт верхний\r\nB = 25\r\n".encode("cp1251"),
        "B = 25  # cafe\u0301\n".encode(),
        "# é, è and à, and a stray ".encode() + b"\xff\nB = 25\n",
        b"B = 25\r\n\x1a",
        "\ufeff# Sør\r\nB = 25\r\n".encode("utf-16-le"),
        "\ufeffB = 25\n".encode("utf-16-be"),
    ],
)
def test_a_file_keeps_its_encoding_and_line_ends(data, tmp_path):
    (path := tmp_path / "a.pk").write_bytes(data)
    assert decoded(data) == read_text(path, limit=1000)
    edited = encoded(decoded(data).replace("25", "37"), data)
    assert edited == data.replace(b"2", b"3").replace(b"5", b"7")


@given(
    st.text("aé€Ж=1 \n", max_size=30), st.text("aé=1 \r\n", max_size=30), st.sampled_from(["utf-8", "cp1252"])
)
def test_any_text_is_read_back_as_it_was_saved(text, old, encoding):
    data = old.encode(encoding)
    assert decoded(encoded(text, data)) == text
    assert encoded(decoded(data), data) == data


@pytest.mark.parametrize(
    ("old", "amount", "new"),
    [
        ("25", Amount(23.5, "gAPI"), "23.5"),
        ("2650 [kg/m3]", Amount(2.68, "g/cm3"), "2680 [kg/m3]"),
        ("2650kg/m3", Amount(2.68, "g/cm3"), "2680kg/m3"),
        ("15%", Amount(0.125, "v/v"), "12.5%"),
        ("15", Amount(0.125, "v/v", "%"), "12.5"),
        ("-5 [degC]", Amount(50, "degF"), "10 [degC]"),
        ("182 [us/m]", Amount(55.5, "us/ft"), "182.1 [us/m]"),
        ("FIT.rw", Amount(0.03, "ohm.m"), "0.03 [ohm.m]"),
        ("1e-3", Amount(0.00002), "0.00002"),
    ],
)
def test_a_number_is_written_in_the_unit_of_the_one_it_replaces(old, amount, new):
    assert amount.in_place_of(old) == new


@pytest.mark.parametrize(
    "text", ["2*A", "1/3", "1 - VSH", "2 [m] + 3 [m]", "normal(1, 2)", "1e999", "3 apples"]
)
def test_a_formula_is_not_a_number(text):
    assert as_amount(text) is None


@pytest.mark.parametrize(
    ("before", "zone", "after"),
    [
        ("param C = 20   # clean\nX = GR - C", None, "param C = 31   # clean\nX = GR - C"),
        (
            "param C = 20\nzone hugin; PARAM c=25 [gAPI]; end\nX = GR - C",
            "Hugin Fm.",
            "param C = 20\nzone hugin; PARAM c=31 [gAPI]; end\nX = GR - C",
        ),
        (
            "param C = 20  # clean\nparam S = 99\n\nX = (GR - C)/S\n",
            "Hugin Fm.",
            'param C = 20  # clean\nparam S = 99\nzone "Hugin Fm."\n  param C = 31\nend\n\nX = (GR - C)/S\n',
        ),
        (
            "param C = 20\nparam S = C + 80\nX = GR - S",
            "Ness",
            'param C = 20\nzone "Ness"\n  param C = 31\nend\nparam S = C + 80\nX = GR - S',
        ),
        (
            "param C = 20\nparam S = 9\nzone Hugin\n\tparam S = 8 # K\nend\nX = (GR - C)/S",
            "Hugin Fm.",
            "param C = 20\nparam S = 9\nzone Hugin\n\tparam S = 8 # K\n\tparam C = 31\nend\nX = (GR - C)/S",
        ),
        (
            "param C = lowest(GR)\nX = GR - C",
            None,
            "param C = lowest(GR)\nparam C = 31\nX = GR - C",
        ),
    ],
)
def test_a_script_changes_only_where_the_value_is_set(before, zone, after):
    assert ScriptEditor(before, ZONES).set("C", zone, Amount(31)) == after


SCRIPTS = [
    "param C = 20\nX = C + 0*GR",
    "param C = 20; X = C + 0*GR",
    "param C = 5*4  # end\n\n# Next\nX = C + 0*GR\n",
    "param C = 20\nzone Ness\n  param C = 22\nend  # the end\nX = C + 0*GR",
    "param C = 20\nzone Ness, Hugin\n  param C = 22\nend\nX = C + 0*GR",
    "param C = 20\nzone Brent; param C = 2*11; end; X = C + 0*GR",
    "param C = (20 +\n 0)\nparam D = 1\nzone Hugin; param D = 2; end\nX = C + 0*D*GR",
]
ROWS = {"Brent Gp.": [0], "Ness": [1], "Hugin Fm.": [2], None: [3]}  # samples in that zone and no thinner one


@given(
    st.sampled_from(SCRIPTS),
    st.lists(st.tuples(st.sampled_from(list(ROWS)), st.integers(30, 99)), max_size=4),
)
def test_whatever_is_set_is_what_a_run_then_uses(text, settings):
    wanted = {}
    for zone, value in settings:
        text = ScriptEditor(text, ZONES).set("C", zone, Amount(value))
        wanted[zone] = value
    values = pk.compile(text).run(WELL).well["X"].values
    assert {zone: values[ROWS[zone]][0] for zone in wanted} == wanted


@pytest.mark.parametrize("text", SCRIPTS[:4])
def test_clearing_a_zone_takes_out_what_setting_it_put_in(text):
    edited = ScriptEditor(text, ZONES).set("C", "Hugin Fm.", Amount(31))
    cleared = ScriptEditor(edited, ZONES).clear("C", "Hugin Fm.")
    assert list(pk.compile(cleared).run(WELL).well["X"].values) == list(
        pk.compile(text).run(WELL).well["X"].values
    )
    assert cleared == text or ";" in text


def test_what_cannot_be_edited_safely_is_refused():
    with pytest.raises(pk.PetrokitError, match="inside the `if` on line 2"):
        ScriptEditor("param C = 1\nif GR > 5 then param C = 2 end", ZONES).set("C", None, Amount(3))
    with pytest.raises(pk.PetrokitError, match="needs a value for the whole well"):
        ScriptEditor("param C = 1", ZONES).clear("C", None)


KEY = ("A-1", "Hugin", "RHO")


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (
            "# by KM\nwell, zone, RHO [kg/m3], M\nA-2, Hugin, 2650, 2\nA-1, Hugin,  2650 , 2\n",
            "# by KM\nwell, zone, RHO [kg/m3], M\nA-2, Hugin, 2650, 2\nA-1, Hugin,  2685 , 2\n",
        ),
        ("well;zone;RHO;M\nA-1;Hugin;2,65;1,9", "well;zone;RHO;M\nA-1;Hugin;2,685;1,9"),
        ("well,zone,M,RHO\nA-1,Hugin,2.65,2.65\n", "well,zone,M,RHO\nA-1,Hugin,2.65,2.685\n"),
        ("well,zone,RHO\nA-1,Hugin,2650 kg/m3\n", "well,zone,RHO\nA-1,Hugin,2685 kg/m3\n"),
        (
            'well,zone,name,value,unit,note\nA-1,Hugin,RHO,2650,kg/m3,"core, 2650"\n',
            'well,zone,name,value,unit,note\nA-1,Hugin,RHO,2685,kg/m3,"core, 2650"\n',
        ),
        ("well  zone   RHO\nA-1   Hugin  2.65\n", "well  zone   RHO\nA-1   Hugin  2.685\n"),
        ("well;zone;RHO;M\nA-1;Hugin;2.65;max(1,2)", "well;zone;RHO;M\nA-1;Hugin;2.6850;max(1,2)"),
        # The value is new: its cell, its row or its column is added.
        ("well,zone,RHO [kg/m3],M\nA-1,Hugin,,2\n", "well,zone,RHO [kg/m3],M\nA-1,Hugin,2685,2\n"),
        ("well,zone,RHO [g/cm3]\nA-2,Hugin,2.6", "well,zone,RHO [g/cm3]\nA-2,Hugin,2.6\nA-1,Hugin,2.685"),
        ("well,zone,M\nA-1,Hugin,2\nA-2,,3\n", "well,zone,M,RHO [g/cm3]\nA-1,Hugin,2,2.685\nA-2,,3,\n"),
        ("zone,RHO [g/cm3]\nNess,2.6\n", "zone,RHO [g/cm3],well\nNess,2.6,\nHugin,2.685,A-1\n"),
        (
            "well,zone,name,value\nA-1,Hugin,M,2\n",
            "well,zone,name,value\nA-1,Hugin,M,2\nA-1,Hugin,RHO,2.685 [g/cm3]\n",
        ),
        ("well,zone\n", "well,zone,RHO [g/cm3]\nA-1,Hugin,2.685\n"),
    ],
)
def test_a_table_changes_in_one_cell(before, after):
    assert TableEditor("p.csv", before, ["RHO", "M"]).set(KEY, Amount(2.685, "g/cm3")) == after


def test_a_cell_takes_a_formula_or_is_emptied():
    editor = TableEditor("p.csv", "well,zone,RHO,M\nA-1,Hugin,2.65,2\n", ["RHO", "M"])
    assert editor.set(KEY, "max(RHOB, 2.6)") == 'well,zone,RHO,M\nA-1,Hugin,"max(RHOB, 2.6)",2\n'
    assert editor.set(KEY, None) == "well,zone,RHO,M\nA-1,Hugin,,2\n"


def moved_in(text, tmp_path, old=1004, new=1005.5, well=WELL):
    (path := tmp_path / "tops.csv").write_text(text)
    well = well.with_zones(pk.read_tops(path, well)).to("m")
    wanted = tops.moved(well.zones.values(), old, new, "m")
    return tops.rewritten(path.name, text, well, {}, wanted, pk.Q(old, "m"), pk.Q(new, "m"))


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("zone,top\nNess,1002\nHugin,1004\n", "zone,top\nNess,1002\nHugin,1005.5\n"),
        ("# a; b\nzone,top,base\nHugin,1004,1008\n", "# a; b\nzone,top,base\nHugin,1005.5,1008\n"),
        ("zone;top\nNess;1002,5\nHugin;1004\n", "zone;top\nNess;1002,5\nHugin;1005,5\n"),
        (
            "well,zone,top,base\nA-2,Hugin,1004,1009\nA-1,Ness,1002,1004.00\nA-1,Hugin,1004,1008\n",
            "well,zone,top,base\nA-2,Hugin,1004,1009\nA-1,Ness,1002,1005.50\nA-1,Hugin,1005.5,1008\n",
        ),
        ("zone;top [m]\nNess;1002,5\nHugin;1004,0\n", "zone;top [m]\nNess;1002,5\nHugin;1005,5\n"),
        (
            "well,Ness,Hugin\nA-2,1002,1004\nA-1,1002,1004\n",
            "well,Ness,Hugin\nA-2,1002,1004\nA-1,1002,1005.5\n",
        ),
        (
            "zone,top,note\nNess,1002,\nHugin,1004,was 1004\n",
            "zone,top,note\nNess,1002,\nHugin,1005.5,was 1004\n",
        ),
    ],
)
def test_a_top_moves_in_this_wells_rows_alone(before, after, tmp_path):
    assert moved_in(before, tmp_path) == after


def test_a_top_is_written_in_its_files_unit(tmp_path):
    for heading, well in (("top [ft]", WELL), ("top", WELL.to("ft"))):
        text = f"zone,{heading}\nNess,3290\nHugin,3300\n"
        assert moved_in(text, tmp_path, 1005.84, 1008.888, well) == text.replace("3300", "3310")


@pytest.mark.parametrize("other", ["TVD", "TVDSS", "thickness", "Easting", "TWT"])
def test_a_file_whose_other_columns_would_go_stale_is_not_rewritten(other, tmp_path):
    with pytest.raises(CannotRewrite):
        moved_in(f"zone,MD,{other}\nNess,1002,2\nHugin,1004,4\n", tmp_path)


def test_a_top_cannot_pass_another():
    with pytest.raises(pk.PetrokitError, match="cannot pass the boundary of Ness at 1002 m"):
        tops.moved(ZONES, 1004, 1001, "m")
