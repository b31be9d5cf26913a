"""A null never turns into a number unasked."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import petrokit as pk
from petrokit._language.run.blocks import BLOCK
from small_wells import values, well_of

NAN = np.nan
TRUTHS = well_of(A=[1, 1, 1, 0, 0, 0, NAN, NAN, NAN], B=[1, 0, NAN] * 3)
SOME = well_of(A=[-1, 0, 4, NAN])


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("X = A and B", [1, 0, None, 0, 0, 0, None, 0, None]),
        ("X = A or B", [1, 1, 1, 1, 0, None, 1, None, None]),
        ("X = not A", [0, 0, 0, 1, 1, 1, None, None, None]),
        ("X = IF(A, B, 5)", [1, 0, None, 5, 5, 5, None, None, None]),
        ("X = IF(A, B > 0, FALSE)", [1, 0, None, 0, 0, 0, None, None, None]),
        ("X = 7; if A then X = 1 end", [1, 1, 1, 7, 7, 7, None, None, None]),
        ("if A then X = 1 end", [1, 1, 1, None, None, None, None, None, None]),
        ("X = 7; if A then Y = 1 elseif B then X = 2 end; Z = X", [7, 7, 7, 2, 7, None, None, None, None]),
        ("X = COALESCE(A, B, 9)", [1, 1, 1, 0, 0, 0, 1, 0, 9]),
    ],
)
def test_three_valued_logic(text, expected):
    assert values(text, TRUTHS) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("X = A > 0", [0, 0, 1, None]),
        ("X = A <> 0", [1, 0, 1, None]),
        ("X = A*0", [0, 0, 0, None]),
        ("X = A^0", [1, 1, 1, None]),
        ("X = 1^A", [1, 1, 1, None]),
        ("X = MAX(A, 0)", [0, 0, 4, None]),
        ("X = CLIP(A, 0, 1)", [0, 0, 1, None]),
        ("X = 4/A", [-4, None, 1, None]),
        ("X = 1/(4/A)", [-0.25, None, 1, None]),
        ("X = MIN(4/A, 2)", [-4, None, 1, None]),
        ("X = EXP(A*1000)", [0, 1, None, None]),
        ("X = A*1e308*10", [None, 0, None, None]),
        ("X = ISNULL(A)", [0, 0, 0, 1]),
        ("X = A = -999", [0, 0, 0, 1]),
        ("X = A <> -999.25", [1, 1, 1, 0]),
        ("X = IF(A = -999, 7, A)", [-1, 0, 4, 7]),
        ("X = IF(A < 0, -999, A)", [None, 0, 4, None]),
        ("X = A; if A < 0 then X = -999.25 end", [None, 0, 4, None]),
        ("param NONE = -999; X = A = NONE", [0, 0, 0, 1]),
        ("param NONE = -999; X = A > NONE", [1, 1, 1, 0]),
        ("X = COALESCE(optional(DT) in [us/ft], optional(OTHER), A)", [-1, 0, 4, None]),
    ],
)
def test_nulls(text, expected):
    assert values(text, SOME) == expected


@pytest.mark.parametrize(
    ("text", "counts"),
    [
        ("X = SQRT(A) + 1/A", ["at 2 samples"]),
        ("X = LOG(A)\nY = X + 1\nZ = LOG(A)", ["at 2 samples", "at 2 samples"]),
        ("X = IF(A > 0, LOG(A), 0)", []),
        ("if A >= 0 then X = LOG(A) end", ["at 1 sample"]),
        ("X = A + 1/0", ["everywhere"]),
        ("param B = 0; X = IF(B = 0, A, 1/B)", []),
    ],
)
def test_one_count_a_line_where_it_is_in_force(text, counts):
    warnings = pk.compile(text).run(SOME).warnings
    assert [warning.partition("gave null ")[2].rstrip(".") for warning in warnings] == counts


def test_a_model_is_not_blamed_for_the_branch_not_taken():
    well = well_of(RT=[10, -5], PHIE=[0.2, 0.2])
    assert pk.compile("SW = sw_archie(RT, PHIE, 0.04)").run(well).warnings
    assert not pk.compile("SW = IF(RT > 0, sw_archie(RT, PHIE, 0.04), 1)").run(well).warnings


def test_a_sample_on_a_cutoff_passes_in_any_file_unit():
    slowness = np.arange(50.0, 150.0)
    well = well_of(DT=pk.Q(slowness, "us/ft").to("us/m"))
    for cutoff in slowness[::7]:
        assert values(f"X = DT >= {cutoff}", well) == (slowness >= cutoff).tolist()
        assert values(f"X = DT = {cutoff}", well) == (slowness == cutoff).tolist()


@pytest.mark.parametrize("rows", [0, 1, BLOCK + 1, 4 * BLOCK + 5])
def test_blocks_and_threads_give_what_whole_arrays_do(rows):
    a, b = np.random.default_rng(0).normal(size=(2, rows)).round(2)
    a[::7] = NAN
    run = pk.compile("let C = A/B; X = IF(C > 0, SQRT(A), C*C) + C; Y = X - A").run(well_of(A=a, B=b))
    with np.errstate(all="ignore"):
        c = np.where(b == 0, NAN, a / b)
        expected = np.where(c > 0, np.sqrt(a), c * c) + c
    np.testing.assert_array_equal(run.well["X"].values, expected)
    np.testing.assert_array_equal(run.well["Y"].values, expected - a)
    if rows > 1:
        assert f"{np.count_nonzero((b == 0) & ~np.isnan(a)):,} sample" in run.warnings[0]
        assert f"{np.count_nonzero((c > 0) & (a < 0)):,} sample" in run.warnings[1]


def _finite(function):
    def safe(*arguments):
        with np.errstate(all="ignore"):
            result = function(*arguments)
        return np.where(np.isinf(result) | np.isnan(sum(arguments)), NAN, result)

    return safe


COLUMNS = {"A": np.array([-2, 0, 0.5, 3, NAN, 1]), "B": np.array([1, NAN, 0, -1, 2, 0.25])}
FORMS = {
    "({} + {})": _finite(np.add),
    "({} - {})": _finite(np.subtract),
    "({} * {})": _finite(np.multiply),
    "({} / {})": _finite(np.divide),
    "MIN({}, {})": _finite(np.minimum),
    "SQRT({} - {})": _finite(lambda a, b: np.sqrt(a - b)),
    "COALESCE({}, {})": lambda a, b: np.where(np.isnan(a), b, a),
    "IF(A > 0, {}, {})": lambda a, b: np.where(COLUMNS["A"] > 0, a, np.where(COLUMNS["A"] <= 0, b, NAN)),
}
TREES = st.recursive(
    st.sampled_from([*COLUMNS.items(), *((str(n), np.full(6, float(n))) for n in (0, 1, 2))]),
    lambda inner: st.builds(
        lambda form, a, b: (form.format(a[0], b[0]), FORMS[form](a[1], b[1])),
        st.sampled_from(list(FORMS)),
        inner,
        inner,
    ),
    max_leaves=12,
)


@given(st.lists(TREES, min_size=4, max_size=4))
def test_folding_sharing_and_reused_buffers_change_no_value(trees):
    run = pk.compile("\n".join(f"X{n} = {text}" for n, (text, _) in enumerate(trees))).run(well_of(**COLUMNS))
    for n, (text, expected) in enumerate(trees):
        np.testing.assert_array_equal(run.well[f"X{n}"].values, expected, err_msg=text)
