"""A run with a cache equals a fresh one, whatever was edited, and computes only what the edit reaches."""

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
from petrokit._language.run import operations, windows
from petrokit._language.run.cache import RunCache
from petrokit._language.script import Script
from petrokit._models.model import Model

# Each line of a script, as it may be edited. Some fail at some samples, warn, or stop the run.
LINES = [
    ["", "# a comment moves every line down\n\n"],
    ["param CLEAN = 20", "param CLEAN = 60", "param CLEAN = percentile(GR, 5)", "param CLEAN = lowest(GR)"],
    ["param LIMIT = 0.1", "param LIMIT = 0.2", "param LIMIT = uniform(0.1, 0.2)"],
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
OPTIONS = [{}, {"parameters": {"LIMIT": 0.12}}, {"mapping": {"GR": "OTHER"}}, {"samples": 10}]
CHOICES = [*LINES, WELLS, OPTIONS]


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
    for _ in range(8):
        *lines, well, options = chosen
        script = Script("\n".join(lines), "script", Path())
        assert everything(script, well, cache=cache, **options) == everything(script, well, **options)
        place = random.choice([*range(len(CHOICES)), -2, -2])
        chosen[place] = random.choice(CHOICES[place])


@pytest.mark.parametrize("place", range(len(CHOICES)))
def test_each_edit_alone_gives_what_a_fresh_run_does(place):
    chosen, cache = [choices[0] for choices in CHOICES], RunCache()
    chosen[13], runs = LINES[13][2], []
    for choice in CHOICES[place]:
        chosen[place] = choice
        *lines, well, options = chosen
        script = Script("\n".join(lines), "script", Path())
        runs.append(everything(script, well, cache=cache, **options))
        assert runs[-1] == everything(script, well, **options)
    assert not isinstance(runs[0], str), runs[0]


@pytest.fixture
def computed(monkeypatch):
    """The names of the models, running medians and square roots that are computed."""
    names, evaluate, medians = [], Model._evaluate, windows.medians

    def noted(name, result):
        names.append(name)
        return result

    monkeypatch.setattr(Model, "_evaluate", lambda model, given: noted(model.name, evaluate(model, given)))
    monkeypatch.setattr(windows, "medians", lambda *given: noted("median", medians(*given)))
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
        # A model that takes the well can read its zones' parameters. It gives the same, so no more follows.
        (TUNED, WELLS[1], ["recorded_matrix"]),
        (TUNED, WELLS[3], ["median", "recorded_matrix", "sqrt", "vsh_linear"]),
    ],
    ids=["nothing", "a cut-off", "an end point", "a line", "a zone's cut-off", "a top"],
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
        Script(text, "script", Path()).run(well, cache=cache)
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
