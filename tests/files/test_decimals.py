"""The quick reader of plain rows against Python's own float()."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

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
