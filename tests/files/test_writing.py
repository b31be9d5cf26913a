import csv
import io

import attrs
import lascheck
import lasio
import numpy as np
import openpyxl
import pandas
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

import petrokit as pk
from petrokit._files import csv_rows
from petrokit._files.las import writer as las_writer
from petrokit._files.las.number_formatting import format_column
from petrokit._objects.curve import Provenance
from petrokit._objects.header import Header, HeaderLine

numbers = st.one_of(
    st.floats(allow_infinity=False), st.floats(-1e4, 1e4), st.integers(-(10**7), 10**7).map(lambda n: n / 1e4)
)
text = st.text(st.sampled_from("ab1 .:#~=|{}\"'\n,é<>"), max_size=12)
UNITS = ["", "mD", "ohm.m", "%", "g/cm3", "us/ft", "degC", "0.1in", "furlong"]


@st.composite
def wells(draw, values=numbers, words=text):
    depths = draw(st.lists(st.integers(0, 10**7), min_size=1, max_size=6))
    curves = [
        pk.Curve(
            f"C{number}{draw(words)}x",
            draw(st.lists(values, min_size=len(depths), max_size=len(depths))),
            draw(st.sampled_from(UNITS)),
            description=draw(words),
        )
        for number in range(draw(st.integers(1, 3)))
    ]
    lines = [
        HeaderLine(f"H{number}", draw(words), draw(st.sampled_from(UNITS)), draw(words), section)
        for number, section in enumerate(["well", "parameter"])
    ]
    depth = pk.Q(np.array(depths) / 1000, draw(st.sampled_from(["m", "ft", "0.1in"])))
    return pk.Well("W" + draw(words) + "1", depth, curves, header=Header(lines))


def assert_same_curves(read, written):
    assert list(read.curves) == list(written.curves)
    for ours, theirs in zip(*([w.depth, *w.curves.values()] for w in (read, written)), strict=True):
        assert (ours.name, ours.unit) == (theirs.name, theirs.unit)
        assert_array_equal(ours.values, theirs.values)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("written")


@given(wells())
def test_las_returns_values_units_nulls_and_header_and_lasio_agrees(folder, well):
    well.write(folder / "w.las")
    read = pk.read(folder / "w.las")
    assert_same_curves(read, well)
    assert read.name == well.name
    assert set(well.header.lines) <= set(read.header.lines)
    assert [c.description for c in read.curves.values()] == [c.description for c in well.curves.values()]
    las = lasio.read(str(folder / "w.las"))
    assert las.version.VERS.value == 2
    for theirs, ours in zip(las.curves[1:], well.curves.values(), strict=True):
        assert theirs.unit == ours.unit
        assert_array_equal(theirs.data, ours.values)


# These formats declare no null value, so -999 and its like are read as null.
plain_wells = wells(numbers.filter(lambda value: not -1e6 < value <= -999), st.text("ab_", max_size=3))


@given(plain_wells, st.sampled_from(["csv", "xlsx"]))
def test_tables_return_values_units_and_nulls(folder, well, suffix):
    well.write(folder / f"w.{suffix}")
    assert_same_curves(pk.read(folder / f"w.{suffix}"), well)


@given(plain_wells)
def test_pandas_and_lasio_return_the_well(well):
    assert_same_curves(pk.Well.from_pandas(well.to_pandas()), well)
    assert_same_curves(pk.Well.from_lasio(well.to_lasio()), well)


def test_every_float_is_spelled_exactly():
    random = np.random.default_rng(0)
    powers = 10.0 ** np.arange(-25, 20)
    edges = [powers, np.nextafter(powers, 0), np.nextafter(powers, np.inf), [0, np.nan, 5e-324]]
    values = np.concatenate([random.normal(size=50_000) * 10.0 ** random.uniform(-22, 17, 50_000), *edges])
    assert_array_equal([float(row.tobytes()) for row in format_column(values, "nan").T], values)


@pytest.fixture
def well():
    depth = pk.Curve("MD", 1000 + np.arange(4) * 0.1, "m")
    return pk.Well("A-1", depth, {"K": pk.Q([1e-7, 2.5e-3, np.nan, 12_000], "mD")})


def test_lascheck_accepts_and_step_is_zero_unless_constant(well, tmp_path):
    well = attrs.evolve(well, depth=pk.Curve("MD", 1000 + np.arange(4) * 0.5, "m"))
    well.write(tmp_path / "a.las")
    assert lascheck.read(str(tmp_path / "a.las")).get_non_conformities() == []
    assert pk.read(tmp_path / "a.las").depth.name == "MD"
    for depths, step in ((1000 + np.cumsum([0.1524] * 4), 0.1524), ([4, 3, 2, 1], -1), ([1, 2, 3, 4.001], 0)):
        attrs.evolve(well, depth=pk.Q(depths, "m")).write(tmp_path / "b.las")
        assert lasio.read(str(tmp_path / "b.las")).well.STEP.value == step


def test_computed_curves_carry_their_provenance_and_ten_digits(well, tmp_path):
    history = Provenance(
        source="a.pk",
        equations=("X = K / k0",),
        parameters={"k0": "3 mD"},
        inputs={"K": "K"},
        models={"a.b": "1"},
    )
    well = well.with_curves(pk.Curve("X", well["K"].values / 3, provenance=history))
    for _ in range(2):
        well.write(tmp_path / "a.las")
        well = pk.read(tmp_path / "a.las")
    assert (well["X"].provenance, well.header.other) == (history, "")
    assert pk.Well.from_lasio(lasio.read(str(tmp_path / "a.las")))["X"].provenance == history
    assert_allclose(well["X"].values, well["K"].values / 3, rtol=5e-10)


def test_las_3_holds_arrays_text_tables_tops_and_survey(well, tmp_path):
    echoes = pk.Curve("ECHO", np.arange(8).reshape(4, 2) / 7, "%", axis=pk.Q([0.6, 1.2], "ms"), first_index=0)
    well = attrs.evolve(
        well.with_curves(echoes, LITH=['6" sand, grès', "", "12", "~A"]),
        zones=[pk.Zone("Sand 1", "1000 m", "1000.2 m")],
        survey=pk.Survey(
            pk.Q([100, 2000], "m"), [0, 30], [0, 45], tie_in=pk.Q([100, 2, 3], "m"), datum="25 m"
        ),
        tables={"core": pk.Table({"CPOR": pk.Q([18.5], "%")}, pk.Q([1000.1], "m"))},
    )
    well.write(tmp_path / "a.las")
    read = pk.read(tmp_path / "a.las")
    assert_same_curves(read, well)
    assert (str(read["ECHO"].axis), read["ECHO"].first_index) == ("[0.6 1.2] ms", 0)
    assert repr(read.zones["Sand 1"]) == repr(well.zones["Sand 1"])
    assert str(read.survey.stations) == str(well.survey.stations)
    assert str(read.tables["core"]) == str(well.tables["core"])
    assert str(pk.Well.from_pandas(well.to_pandas())["ECHO"].axis) == "[0.6 1.2] ms"
    well.write(tmp_path / "a.xlsx")
    book = pk.read(tmp_path / "a.xlsx")
    assert (book.name, list(book.zones), list(book.tables)) == ("A-1", ["Sand 1"], ["core"])


def test_text_never_becomes_a_formula(tmp_path):
    cells = ["=1+1", "@SUM(A1)", "-2+3", "'=x", "<script>", 'a,"b"\n#c', "#1"]
    table = pk.Table({"=NAME": cells, "K (air)": np.arange(7.0) - 3})
    for name in ("t.csv", "t.xlsx"):
        table.write(tmp_path / name)
        read = pk.read_table(tmp_path / name)
        assert (list(read.columns), read["=NAME"].values.tolist()) == (["=NAME", "K (air)"], cells)
    rows = list(csv.reader(io.StringIO((tmp_path / "t.csv").read_text(encoding="utf-8"))))
    assert not any(row[0].startswith(tuple("=+-@")) for row in rows)
    assert {cell.data_type for cell in openpyxl.load_workbook(tmp_path / "t.xlsx").active["A"]} == {"s"}
    assert csv_rows([["=a", -1.5, np.nan, 2.0]]) == "'=a,-1.5,,2\n"


def test_an_interrupted_write_leaves_the_old_file_and_nothing_else(well, tmp_path, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    (tmp_path / "a.las").write_bytes(b"old")
    monkeypatch.setattr(las_writer, "format_column", interrupt)
    with pytest.raises(KeyboardInterrupt):
        well.write(tmp_path / "a.las")
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == {"a.las": b"old"}


def test_an_unknown_extension_is_refused(well, tmp_path):
    with pytest.raises(pk.FileError, match=r"\.las or \.csv or \.xlsx"):
        well.write(tmp_path / "a.dlis")


def test_a_plain_dataframe():
    frame = pandas.DataFrame(
        {"Depth (ft)": [1, 2], "GR": pandas.array([50, None], "Int64"), "L": ["a", None]}
    )
    well = pk.Well.from_pandas(frame, name="A", units={"GR": "gAPI"})
    assert (well.name, well.depth.unit, well["GR"].valid, well["L"].values.tolist()) == (
        "A",
        "ft",
        1,
        ["a", ""],
    )
    with pytest.raises(pk.PetrokitError, match="no DEPTH column"):
        pk.Well.from_pandas(frame[["GR"]])
