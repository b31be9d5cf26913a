"""A run with a cache equals a fresh one, whatever was edited, and computes only what the edit reaches."""

import functools
import gc
import pickle
import tracemalloc
import warnings
from pathlib import Path

import attrs
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import petrokit as pk
from petrokit._language.check.statements import Checker
from petrokit._language.run import operations, running_windows
from petrokit._language.run.cache import RunCache
from petrokit._language.script import Script
from petrokit._models.model import Model
from petrokit._models.registry import REGISTRY

# Each line of a script, as it may be edited. Some fail at some samples, warn, or stop the run.
LINES = [
    ["", "# a comment moves every line down\n\n"],
    ["param CLEAN = 20", "param CLEAN = 60", "param CLEAN = percentile(GR, 5)", "param CLEAN = lowest(GR)"],
    ["", "zone Upper\n param CLEAN = 30\nend", "zone Lower\n param CLEAN = 120\nend"],
    ["let G = GR", "G = median(GR, 3 [m])", "let G = median(GR, 3 [m])", "let G = smooth(GR, 3 [m])"],
    [
        "VSH = (G - CLEAN)/(120 - CLEAN)",
        "VSH = vsh_linear(G, CLEAN, 120)",
        "VSH [%] = (G - CLEAN)/(120 - CLEAN)",
    ],
    [
        "PHIE = (2.65 - RHOB)/1.65*(1 - VSH)",
        "let PHIE = (2.65 - RHOB)/1.65*(1 - VSH)",
        "PHIE = (2.4 - RHOB)/1.4",
    ],
    [
        "",
        "if VSH > 0.5 then\n ROOT = sqrt(PHIE - 0.1)\nend",
        "ROOT = 2*sqrt(PHIE - 0.1)",
        "ROOT = sqrt(PHIE - 0.1)",
    ],
    [
        "SW = sw_archie(RT, PHIE, 0.05 [ohm.m])",
        "SW = sqrt(0.05/(PHIE^2*RT))",
        "SW = solve(S*S*PHIE = 0.05, S, 0, 1)",
        "SW = solve(S*S*PHIE = 0.08, S, 0, 1)",
        "SW = solve(S*S + PHIE = 0.08, S, 0, 1)",
    ],
    ["param LIMIT = 0.1", "param LIMIT = 0.2", "param LIMIT = uniform(0.1, 0.2)"],
    ["PAY = PHIE > LIMIT and SW < 0.7", "PAY = PHIE > LIMIT or SW < 0.7"],
    ["", "let SCALE = recorded_matrix('NPHI')\nreport SCALE_NOTE = SCALE.note\nLIGHT = SCALE.density - RHOB"],
    ["report NET = thickness(PAY)", "report NET = thickness(PAY, over = 'well')"],
    ["", "report MEAN_SW = mean(SW, where = PAY)", "report MEAN_SW = mean(SW, weight = PHIE)"],
    ["", "report SUMMARY = summarize_pay(PHIE, VSH, SW, LIMIT, 0.5, 0.7)", "report PLUGS = mean(core.POR)"],
]


def made_up_well(rows=40, seed=0):
    random = np.random.default_rng(seed)

    def log(low, high, unit):
        return pk.Q(np.where(random.random(rows) < 0.1, np.nan, random.uniform(low, high, rows)), unit)

    logs = {"GR": log(10, 140, "gAPI"), "RHOB": log(2.1, 2.7, "g/cm3"), "NPHI": log(0, 0.4, "v/v")}
    logs |= {"RT": log(1, 90, "ohm.m"), "OTHER": log(10, 140, "gAPI")}
    core = pk.Table({"POR": pk.Q(random.random(2), "v/v")}, pk.Q([1003, 1015], "m"))
    depth = pk.Q(1000 + np.cumsum(random.choice([0.25, 1], rows)), "m")
    return pk.Well("A-1", depth, logs, tables={"core": core})


def zoned(well, top=1010, **parameters):
    return well.with_zones(
        [pk.Zone("Upper", "1002 m", f"{top} m"), pk.Zone("Lower", f"{top} m", "1030 m", parameters)]
    )


BARE = made_up_well()
WELLS = [
    zoned(BARE),
    zoned(BARE, LIMIT=0.15),
    zoned(BARE, LIMIT="0.05", CLEAN=25),
    zoned(BARE, top=1013),
    zoned(BARE.with_curves(GR=BARE["OTHER"])),
    zoned(BARE.with_tables(core=made_up_well(seed=1).tables["core"])),
    zoned(attrs.evolve(BARE, name="B-2")),
    zoned(made_up_well(seed=1)),
]
SET = [{"LIMIT": 0.12}, {"LIMIT": 15}, {"LIMIT": "1 m"}, {"CLEAN": 0}, {"Upper:LIMIT": 0.3, "CLEAN": "GR/2"}]
OPTIONS = [{}, *({"parameters": values} for values in SET), {"mapping": {"GR": "OTHER"}}, {"samples": 10}]
CHOICES = [*LINES, WELLS, OPTIONS]


def parsed(text):
    return Script(text, "script", Path())


def everything(script, well, **options):
    """All that a run gives, or its error, in a form that can be compared exactly."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", pk.PetrokitWarning)
            run = script.run(well, **options)
    except pk.PetrokitError as error:
        return str(error)
    curves = [(c.name, c.unit, c.family, c.provenance, c.values.tobytes()) for c in run.well.curves.values()]
    said = (run.outputs, run.parameters, run.inputs, run.notes, run.warnings)
    return curves, said, repr(run.report), {name: str(result) for name, result in run.results.items()}


@settings(max_examples=25, derandomize=True, deadline=None)
@given(st.randoms(use_true_random=True))
def test_any_run_of_edits_gives_what_fresh_runs_do(random):
    chosen, cache = [random.choice(choices) for choices in CHOICES], RunCache()
    kept = functools.cache(parsed)  # a script that is run again also checks only part of itself again
    for _ in range(8):
        *lines, well, options = chosen
        tuned = everything(kept("\n".join(lines)), well, cache=cache, **options)
        assert tuned == everything(parsed("\n".join(lines)), well, **options)
        place = random.choice([*range(len(CHOICES)), -2, -2, -1, -1])
        chosen[place] = random.choice(CHOICES[place])


@pytest.mark.parametrize("place", range(len(CHOICES)))
def test_each_edit_alone_gives_what_a_fresh_run_does(place):
    chosen, cache = [choices[0] for choices in CHOICES], RunCache()
    chosen[13], runs, kept = LINES[13][2], [], functools.cache(parsed)
    for choice in CHOICES[place]:
        chosen[place] = choice
        *lines, well, options = chosen
        runs.append(everything(kept("\n".join(lines)), well, cache=cache, **options))
        assert runs[-1] == everything(parsed("\n".join(lines)), well, **options)
    assert not isinstance(runs[0], str), runs[0]


@pytest.fixture
def computed(monkeypatch):
    """The names of the models, running medians and square roots that are computed."""
    names, evaluate, medians = [], Model._evaluate, running_windows.medians

    def noted(name, result):
        names.append(name)
        return result

    monkeypatch.setattr(Model, "_evaluate", lambda model, given: noted(model.name, evaluate(model, given)))
    monkeypatch.setattr(running_windows, "medians", lambda *given: noted("median", medians(*given)))
    root = operations.OPERATIONS["sqrt"]._replace(function=lambda *a, **k: noted("sqrt", np.sqrt(*a, **k)))
    monkeypatch.setitem(operations.OPERATIONS, "sqrt", root)
    return names


TUNED = """
param CLEAN = 20
param LIMIT = 0.4
let SCALE = recorded_matrix('NPHI')
LIGHT = median(SCALE.density - RHOB, 3 [m])
VSH = vsh_linear(GR, CLEAN, 140)
ROOT = sqrt(VSH)
SAND = ROOT < LIMIT
"""


@pytest.mark.parametrize(
    ("text", "well", "expected"),
    [
        (TUNED, WELLS[0], []),
        (TUNED.replace("0.4", "0.5"), WELLS[0], []),
        (TUNED.replace("20", "25"), WELLS[0], ["sqrt", "vsh_linear"]),
        (TUNED.replace("3 [m]", "5 [m]"), WELLS[0], ["median"]),
        (TUNED, WELLS[1], []),
        # The well that a model takes now has another curve. It gives the same, so no more follows.
        ("X = GR" + TUNED, WELLS[0], ["recorded_matrix"]),
        (TUNED, WELLS[3], ["median", "recorded_matrix", "sqrt", "vsh_linear"]),
    ],
    ids=["nothing", "a cut-off", "an end point", "a line", "a zone's cut-off", "a new curve", "a top"],
)
@pytest.mark.parametrize("mapping", [{}, {"GR": "OTHER"}])
def test_only_what_an_edit_reaches_is_computed(computed, text, well, expected, mapping):
    cache = RunCache()
    everything(pk.compile(TUNED), WELLS[0], cache=cache, mapping=mapping)
    computed.clear()
    everything(pk.compile(text), well, cache=cache, mapping=mapping)
    assert sorted(computed) == expected


def test_a_run_that_fails_costs_the_next_nothing(computed):
    cache = RunCache()
    everything(pk.compile(TUNED), WELLS[0], cache=cache)
    broken = pk.compile("report X = geometric_mean(RHOB - 3 [g/cm3])")
    assert "negative" in everything(broken, WELLS[0], cache=cache)
    computed.clear()
    everything(pk.compile(TUNED), WELLS[0], cache=cache)
    assert not computed


def test_memory_does_not_grow_with_the_edits():
    well, cache, held = made_up_well(20_000), RunCache(), []
    tracemalloc.start()
    for number in range(12):  # each edit spares one more curve, which then stays for good
        text = "\n".join(f"X{line} = GR*{2 + line + min(number, line) / 100}" for line in range(12))
        parsed(text).run(well, cache=cache)
        gc.collect()
        held.append(tracemalloc.get_traced_memory()[0])
    tracemalloc.stop()
    assert held[-1] < held[0] + well["GR"].values.nbytes


def test_a_pickled_cache_is_empty_and_another_object_is_refused(computed):
    script, cache = pk.compile("X = median(GR, 1 [m])"), RunCache()
    script.run(BARE, cache=cache)
    script.run(BARE, cache=pickle.loads(pickle.dumps(cache)))
    assert computed == ["median", "median"]
    with pytest.raises(pk.PetrokitError, match="RunCache"):
        script.run(BARE, cache=True)


@attrs.frozen
class Keeper(pk.Result):
    _well: pk.Well


def test_a_model_that_reads_or_keeps_a_zones_parameters_gets_the_new_ones():
    def lower_limit(*, well: pk.Well) -> float:
        return float(well.zones["Lower"].parameters.get("LIMIT", -1))

    def keep_well(*, well: pk.Well) -> Keeper:
        return Keeper(well)

    try:
        pk.model(lower_limit), pk.model(keep_well)
        script = parsed(
            "report READ = lower_limit(); report KEPT = keep_well(); param LIMIT = 1; X = GR*LIMIT"
        )
        cache = RunCache()
        for carried in ({}, {"LIMIT": 0.15}, {"LIMIT": 0.2}):
            run = script.run(zoned(BARE, **carried), cache=cache)
            assert run["READ"].magnitude == carried.get("LIMIT", -1)
            assert pickle.loads(pickle.dumps(run["KEPT"]._well)).zones["Lower"].parameters == carried
    finally:
        REGISTRY.forget(__name__)


def test_a_script_is_checked_again_only_from_the_changed_parameter(monkeypatch):
    checked, assignment = [], Checker._assignment
    monkeypatch.setattr(
        Checker, "_assignment", lambda c, s: (checked.append(s.target.name), assignment(c, s))
    )
    script = parsed("X = GR; param A = 1; Y = A*X; param LIMIT = 1; Z = LIMIT*Y")
    for well, values, expected in [
        (WELLS[0], {}, "X A Y LIMIT Z"),
        (WELLS[1], {}, "LIMIT Z"),
        (WELLS[1], {"A": 2}, "A Y LIMIT Z"),
        (WELLS[0], {"A": 2, "LIMIT": 3}, "LIMIT Z"),
        (BARE, {"A": 2, "LIMIT": 4}, "X A Y LIMIT Z"),
    ]:
        checked.clear()
        everything(script, well, parameters=values)
        assert checked == expected.split()


def test_a_checkpoint_is_not_used_for_a_well_with_another_header():
    script = parsed("let T = header('BHT', 0); param A = 1; report X = A*T")
    for number in (1, 2):
        well = attrs.evolve(BARE, header={"BHT": 10 * number})
        assert script.run(well, {"A": number})["X"].magnitude == 10 * number**2


def test_values_set_for_nested_zones_follow_each_wells_own_thicknesses():
    script = parsed("param A = 0; X = A + 0*(DEPTH in [m])")
    for base, thinner in ((1008, 2), (1030, 1)):
        well = BARE.with_zones([pk.Zone("P", "1000 m", "1010 m"), pk.Zone("Q", "1000.1 m", f"{base} m")])
        assert script.run(well, {"P:A": 1, "Q:A": 2}).well["X"].values[2] == thinner


def test_a_run_without_one_lets_each_value_go_after_its_last_use():
    rows = 20_000
    well = pk.Well("A", pk.Q(np.arange(rows), "m"), {"GR": pk.Q(np.arange(rows) % 90, "gAPI")})

    def peak(steps):
        script = pk.compile("let X = GR\n" + "let X = smooth(X, 3 [m])\n" * steps + "Y = X")
        script.run(well)
        tracemalloc.start()
        script.run(well)
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most

    assert peak(30) < peak(3) + 2 * 8 * rows
