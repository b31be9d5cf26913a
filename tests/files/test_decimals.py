"""The quick reader of plain rows against Python's own float()."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import petrokit as pk
from petrokit._files.las.number_parsing import read_decimals

NUMBER = st.from_regex(r"-?([0-9]{1,15}|[0-9]{1,6}\.[0-9]{0,9}|\.[0-9]{1,15})", fullmatch=True)


@given(st.lists(st.lists(NUMBER, min_size=3, max_size=3), min_size=1), st.sampled_from([" ", "\t", "    "]))
def test_each_bit_is_as_float_reads_it(rows, gap):
    found = read_decimals("\n".join(gap.join(row) for row in rows), 3)
    assert found.tobytes() == np.array([[float(cell) for cell in row] for row in rows]).tobytes()


@given(st.text("019.-+e \n\t\x00", max_size=12), st.integers(1, 2))
def test_whatever_is_accepted_is_right(text, width):
    found = read_decimals(text, width)
    lines = text.rstrip("\n").split("\n")
    assert found is None or found.tolist() == [[float(cell) for cell in line.split()] for line in lines]


@pytest.mark.parametrize(
    "text",
    [
        "",
        "1",
        "1 2 3\n4",
        "1\n2 3 4",
        "1 2\n\n3 4",
        "1 -",
        "1 .",
        "1 2.3.4",
        "1 2-3",
        "1 1e3",
        "1 2\x00",
        "1 ²",
        "1 1234567890123456",
        "1 0.1234567890123456",
    ],
)
def test_anything_else_is_left_to_the_slower_readers(text):
    assert read_decimals(text, 2) is None


@given(st.lists(st.lists(NUMBER, min_size=2, max_size=2), min_size=2, max_size=4), st.sampled_from(["", " "]))
@settings(max_examples=30, derandomize=True)
def test_numbers_that_line_up_are_read_the_same(rows, ending):
    found = read_decimals("\n".join(f"{first:>17} {second:>17}{ending}" for first, second in rows), 2)
    assert found.tobytes() == np.array([[float(cell) for cell in row] for row in rows]).tobytes()


def test_lines_of_one_length_need_not_line_up():
    assert read_decimals("1.5 22\n33 4.5\n 6 -7 ", 2).tolist() == [[1.5, 22], [33, 4.5], [6, -7]]


def wrapped(tmp_path, records):
    curves = "".join(f"{name}.m :\n" for name in ("DEPT", "A", "B", "C"))
    path = tmp_path / "wrapped.las"
    path.write_text(f"~V\nVERS. 2.0 :\nWRAP. YES :\n~W\nNULL. -999.25 :\n~C\n{curves}~A\n{''.join(records)}")
    return path


@pytest.mark.parametrize("odd", ["{0}\n{0}.5 2\n3\n", "{0}\n{0}.5 2 3\n", "{0}\n{0}.5 2e0\n\n3\n"])
def test_a_long_wrapped_file_is_read_whole_whether_or_not_its_records_are_alike(tmp_path, odd):
    records = [(odd if row == 15_000 else "{0}\n{0}.5 2\n3\n").format(row) for row in range(20_000)]
    well = pk.read(wrapped(tmp_path, records))
    np.testing.assert_array_equal(well["A"].values, np.arange(20_000) + 0.5)
    assert set(well["B"].values) == {2}


def test_a_short_wrapped_record_does_not_take_values_from_a_long_one(tmp_path):
    path = wrapped(tmp_path, ["1\n10 20\n30\n", "2\n10 20\n", "3\n10 20\n30\n30\n", "4\n10 20\n30\n"])
    with pytest.raises(pk.FileError, match="3 values for 4 curves"):
        pk.read(path)
