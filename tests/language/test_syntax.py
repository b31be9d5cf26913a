"""The written forms, and what a slip in one is told."""

import contextlib
import random

import pytest

import petrokit as pk
from small_wells import uniform_well, values, well_of


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("X = 2 + 3*4", 14),
        ("X = 2^3^2", 512),
        ("X = -2**2", -4),
        ("X = 2^-1", 0.5),
        ("X = 8/4/2", 1),
        ("X = 1 - -1", 2),
        ("X = .44 + 1E-3 + 2.", 2.441),
        ("X = 3 × 4 − 2 ÷ 4", 11.5),
        ("X = 1 = 1", 1),
        ("X = (1 <> 1) + (1 != 2) + (2 == 2) + (1 ≤ 2)", 3),
        ("X = 1 or 0 and 0", 1),
        ("X = not 1 > 2", 1),
        ("X = NOT(0)*5", 5),
        ("X = 1 and (0)", 0),
        ("x = Sqrt(ABS(-9)); X = x + 1", 4),
        ("X = (1 +\n  2  # two\n  + 3)", 6),
        ("X = 1 # Y = 2; Z = 3", 1),
        ("\ufeffY = 1\r\n\r\nX = Y + 1\r\n", 2),
        ('"PHI-T" = 3; X = "phi-t" - 1', 2),
        ("zone = 1; end = 2; let let = 3; report = 4; in = 5; X = zone + end + let + report + in", 15),
        ("if GR > 60 then X = 1 else X = 2 end", 1),
        ("IF (GR > 80) THEN X = 1 ELSEIF GR > 70 THEN X = 2 ELSE X = 3 ENDIF", 2),
        ("if 1 then\n if 0 then X = 1 else X = 2 end\nend if", 2),
        ("A = 1; B = 0; X = IF(A = 1 and B = 1, 5, 6)", 6),
        ("A = 1; X = IF(OR(A = 2, A = 1), 5, 6)", 5),
        ("function f(a, b) = a - b; X = f(b = 1, a = 3)", 2),
        ("function f(a) = a; B = 3; X = f(B = 3)", 1),
        ("function one() = 1; function two() = 2*one(); X = two()", 2),
        ("function log(x) = LN(x); X = log(EXP(2))", 2),
        ("X = {4, 5, 6}[2]", 5),
        ("X = ALOG(2) + LN(EXP(1)) + LOG10(10)", 102),
        ("X = TRUNC(-2.7) + ROUND(2.5) + ROUND(-0.5) + ROUND(1.26, 1)", 1.3),
        ("X = MIN(3, 1, 2) + MAX(3, 1, 2) + CLIP(5, 0, 2)", 6),
        ("X = TAN(45) + COS(60) + COS(PI [rad])", 0.5),
        ("X = ATAN2(1, -1) + ASIN(0.5) + ACOS(0.5)", 225),
        ("X = 'Sand' = 'sand'", 1),
        ("X = logs.vsh_linear(GR, shale = 100, clean = 45)", 0.5),
        ("X = VSH_LINEAR(CLEAN = 45, SHALE = 100)", 0.5),
    ],
)
def test_value(text, expected):
    run = pk.compile(text).run(uniform_well())
    assert run.well["X"].values[0] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("X = (1 + 2", "never closed"),
        ("X = (1 + 2\nY = 3", "line 1: This bracket is never closed"),
        ("X = 1 + 2)", "never opened"),
        ("X = 1 +", "ends too early"),
        ("X = 2 GR", r"write \*"),
        ("X = 2(GR)", r"write \*"),
        ("X = GR(2)", r"write \*"),
        ("X = 2.65 g/cm3", r"2.65 \[g/cm3\]"),
        ("X = GR%", r"\[%\]"),
        ("X = 2,65", "decimal point"),
        ("X = MIN(NPHI, 0,5)", "Write 0.5"),
        ("X = 1 < GR < 3", "do not chain"),
        ("X = GR && RT", "`and`"),
        ("parm X = 1", "`param`"),
        ("PHI-T = 1", "double quotes"),
        ("if GR > 1\n X = 1\nend", "`then`"),
        ("if GR > 1 then X = 1", "no `end`"),
        ("else", "belongs in an `if`"),
        ("end", "no `if` or `zone`"),
        ("zone Upper Hugin\nend", "Name with spaces"),
        ("zone A\n zone B\n end\nend", "cannot stand in another"),
        ("X = 'oil", "never closed"),
        ("X = 1e999", "too large"),
        ("X = SQRTT(4)", "Did you mean sqrt"),
        ("X = SQRT(4, 2)", "too many"),
        ("X = MIN(GR)", r"lowest\(x\)"),
        ("X = IF(GR > 1, 2)", "too few"),
        ("X = CLIP(NPHI, 1, 0)", "lower limit"),
        ("X = RHOBB", "Did you mean RHOB"),
        ("X = CALI", r"nor any other caliper[\s\S]*--map CALI="),
        ("X = core.CPOR", "--table core=FILE"),
        ("X = TVDSS", "--survey"),
        ("X = vsh_linear(GR, cleen = 20, shale = 100)", "Did you mean clean"),
        ("X = vsh_linear(GR, 20)", "needs shale"),
        ("X = vsh_linear(RHOB, 20, 100)", "gAPI.*g/cm3"),
        ("X = vsh_linear(GR, 20, clean = 30)", "given twice"),
        ("X = sw_archie(RT, NPHI = 0.2, 0.03)", "no argument NPHI"),
        ("X = sw_archie(RT, 25, 0.03)", r"25 \[%\]"),
        ("X = porosity_neutron(NPHI, 'sandstoen')", "Did you mean sandstone"),
        ("X = GR[2]", "no elements"),
        ("X = GR.values", "no fields"),
        ("X = 1 + 'a'", "is text"),
        ("if GR then X = 1 end", "condition is needed"),
        ("DEPTH = 1", "index"),
        ("X = 1; let X = 2", "an output curve"),
        ("function f(a) = f(a)", "recursive"),
        ("function f(a) = g(a); function g(a) = f(a); X = f(1)", "recursive"),
        ("function f(a) = a + DT\nX = f(RHOB)", "called from script, line 2"),
        ("report X = GR", r"mean\(GR\)"),
        ("report X = 1; report X = 2", "already reports"),
        ("if GR > 1 then report X = 1 end", "where ="),
        ("X = smooth(GR, 5)", r"5 \[m\]"),
        ("X = percentile(GR, 0.05)", "percentage"),
    ],
)
def test_slip(text, message):
    with pytest.raises(pk.ScriptError, match=message):
        pk.compile(text).run(uniform_well())


def test_error_shows_file_line_source_marker_and_both_units(tmp_path):
    path = tmp_path / "mine.pk"
    path.write_text("# comment\nX = 1 + (RHOB + DT)\n")
    with pytest.raises(pk.ScriptError) as error:
        pk.compile(path)
    assert str(error.value).splitlines()[:3] == [
        "mine.pk, line 2: Cannot add or subtract RHOB (g/cm3) and DT (us/ft).",
        "    X = 1 + (RHOB + DT)",
        "             ^^^^^^^^^",
    ]


def test_all_errors_come_at_once_and_none_follows_from_another():
    with pytest.raises(pk.ScriptError) as error:
        pk.compile("A = 1 +\nB = A*2\nC = RHOB + DT\nD = C + B\nE = 2 GR")
    assert [line[:14] for line in str(error.value).splitlines() if line.startswith("script")] == [
        f"script, line {number}" for number in (1, 3, 5)
    ]


DOUBLING = "function f0(x) = x + x\n" + "".join(
    f"function f{n}(x) = f{n - 1}(x) + f{n - 1}(x + 1)\n" for n in range(1, 25)
)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("X = 1\n" + "#" * 300_000, "200,000 characters"),
        ("X = 1\n" * 2001, "2,000 statements"),
        ("X = " + "(" * 20_000 + "1" + ")" * 20_000, "nest at most"),
        ("X = " + "-" * 20_000 + "GR", "nest at most"),
        ("X = " + "2^" * 20_000 + "2", "nest at most"),
        ("X = GR" + ".a" * 20_000, "nest at most"),
        ("if GR > 1 then\n" * 500 + "end\n" * 500, "nest at most"),
        (DOUBLING + "X = f24(GR)", "expand to at most"),
        ("X = RHOB^1e300", "too large"),
        ("X = __import__('os')", "no function or model"),
        ("let F = fluid_brine(1 [ppm]); X = F.__class__", "no field"),
        ("let F = fluid_brine(1 [ppm]); X = F.models", "no field"),
        ('use "notes.txt"', "Only a .pk"),
    ],
    ids=lambda text: text[:20],
)
def test_hostile_script_is_refused_briefly(text, message):
    with pytest.raises(pk.ScriptError, match=message) as error:
        pk.compile(text)
    assert len(str(error.value)) < 2000


def test_long_flat_sum_is_within_the_limits():
    assert values("X = " + " + ".join(["A"] * 3000), well_of(A=[1, 2])) == [3000, 6000]


WORDS = """
GR RHOB NPHI DT TEMP DEPTH PHIE A B core x 1 0 2.5 100 -999 1e308 'a' "A" NULL TRUE
+ - * / ^ ( ) ( ) , = = > <> { } . ; [m] [%] [degC] [g/cm3] [psig] [2] []
if then else elseif end zone let param report input function use units strict in and or not where
MIN( IF( LOG( SQRT( ROUND( mean( thickness( smooth( cumulative( normal( optional( COALESCE( vsh_linear(
"""
PIECES = [*WORDS.split(), "\n"]
SEEDS = [
    "param A = 2.65 [g/cm3] ; zone B ; param A = 2700 [kg/m3] ; end ; PHIE = ( A - RHOB ) / 1.65",
    "if GR > 60 then A = MIN( NPHI , 1 ) elseif DT > 1 then A = 0 else A = NULL end ; report B = mean( A )",
    "function x ( A , B ) = A ^ B ; let A = { 1 , 2 } ; B [%] = x ( NPHI , A [2] )",
    "input TEMP [degC] ; A = IF( TEMP > 1 , 'a' , 'a' ) ; B = A = 'a' ; report x = thickness( B )",
    "PHIE = vsh_linear( GR , normal( 1 , 1 ) , 100 ) ; report A = mean( PHIE , where = GR > 0 )",
    "A = smooth( GR , 1 [m] ) - mean( GR ) ; B = COALESCE( optional( x ) , DEPTH in [m] ) * cumulative( A )",
]


def test_fuzzed_scripts_raise_only_petrokits_own_errors():
    well = uniform_well().with_zones([pk.Zone("B", pk.Q(1000, "m"), pk.Q(1000.7, "m"))])
    rng, ran = random.Random(1), 0
    for _ in range(2500):
        words = rng.choice(SEEDS).split()
        for _ in range(rng.choice([1, 1, 1, 2, 4])):
            place = rng.randrange(len(words))
            words[place : place + rng.choice([0, 1, 1, 1, 2])] = rng.choices(
                [*PIECES, chr(rng.randrange(0x3000))], k=rng.choice([0, 1, 1, 1, 2])
            )
        with contextlib.suppress(pk.PetrokitError):
            pk.compile(" ".join(words)).run(well)
            ran += 1
    assert ran > 100
