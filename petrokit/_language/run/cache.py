"""Keeps a run's values, so that the next run computes only what an edit has changed.

An edit gives a new program, so a value is filed under its recipe: the action, its settings, and a
label for each argument. A value that is found keeps its label, and so whatever was made from it is found too.
"""

import itertools
from collections.abc import Hashable, Mapping
from typing import Any, NamedTuple

import numpy as np

from petrokit._base.errors import collect_warnings
from petrokit._language.run import boundary
from petrokit._language.run.blocks import Stage
from petrokit._language.run.frame import Frame
from petrokit._language.run.plan import Plan, Trouble, needed_for, run_stage, run_step
from petrokit._language.run.program import Node
from petrokit._language.run.roots import Equation
from petrokit._language.run.watched_parameters import ParameterWatch
from petrokit._language.run.well_comparison import same_but_for_parameters, same_parameters
from petrokit._language.run.zoning import ByZone
from petrokit._models.registry import REGISTRY

_serials = itertools.count()


class _Computed(NamedTuple):
    label: Hashable
    value: Any  # None for an operation that ran in a shared buffer
    failed: Any = None
    warnings: tuple[str, ...] = ()  # without their line, which an edit may move
    heeds_parameters: bool = False  # those that the well's zones carry


class _LastRun(NamedTuple):
    frame: Frame
    revision: int  # of the registry of models
    by_recipe: Mapping[Hashable, _Computed]


class RunCache:
    """Give one to each `Script.run` while you tune a well: only what an edit changes is computed again.

    It serves any script, and holds the values of the last run alone. Another well, or a moved top, starts
    afresh. The results are those of a run without it, provided that each model depends only on its arguments.

    >>> well = pk.Well("A-1", pk.Q([1000, 1001], "m"), {"GR": pk.Q([42, 68], "gAPI")})
    >>> script, cache = pk.compile("param LIMIT = 50; SAND = smooth(GR, 5 [m]) < LIMIT"), pk.RunCache()
    >>> [script.run(well, {"LIMIT": limit}, cache=cache).well["SAND"].values for limit in (50, 60)]
    [array([0., 0.]), array([1., 1.])]
    """

    def __init__(self) -> None:
        self._last: _LastRun | None = None

    def __reduce__(self) -> tuple[Any, ...]:
        return RunCache, ()  # labels mean nothing in another process


def run_cached(plan: Plan, frame: Frame, values: list[Any], threads: int, cache: RunCache) -> Trouble:
    """As `plan.run`. A run that fails leaves the cache as it was."""
    last, earlier = cache._last, {}
    if last and last.revision == REGISTRY.revision and same_but_for_parameters(last.frame.well, frame.well):
        frame.share_geometry(last.frame)
        earlier = dict(last.by_recipe)
        if not same_parameters(last.frame.well, frame.well):
            earlier = {recipe: found for recipe, found in earlier.items() if not found.heeds_parameters}
    rerun = _Rerun(frame, values, earlier)
    for node in plan.constants:
        rerun.constant(node)
    for item in plan.order:
        if isinstance(item, Stage):
            rerun.stage(item, threads)
        else:
            rerun.step(item)
    cache._last = _LastRun(frame, REGISTRY.revision, rerun.used)
    return rerun.trouble


class _Rerun:
    """One run, which takes what it can from the `earlier` one."""

    def __init__(self, frame: Frame, values: list[Any], earlier: Mapping[Any, _Computed]) -> None:
        self._frame, self._values, self._earlier = frame, values, earlier
        self._labels: dict[Node, Hashable] = {}
        self.used: dict[Any, _Computed] = {}
        self.trouble = Trouble({}, set(), [])

    def _recipe(self, node: Node) -> Hashable:
        return node.action, node.grid, _settings(node), *(self._labels[a] for a in node.arguments)

    def _take(self, node: Node, recipe: Hashable, computed: _Computed) -> None:
        self.used[recipe], self._labels[node] = computed, computed.label
        self._values[node.index] = computed.value
        if computed.failed is not None:
            self.trouble.failed[node] = computed.failed
        self.trouble.warnings.extend((node.span, message) for message in computed.warnings)

    def constant(self, node: Node) -> None:
        # An object is known by its address, which no other can take while the cache holds it.
        label = _by_content(node.value) or ("object", id(node.value))
        self._take(node, ("constant", label), _Computed(label, node.value))

    def step(self, node: Node) -> None:
        recipe = self._recipe(node)
        if node.action is boundary.well_with:
            # The well is always this run's own. What was made from the last is judged by `heeds_parameters`.
            label = self._earlier[recipe].label if recipe in self._earlier else next(_serials)
            self._take(node, recipe, self._computed(node)._replace(label=label))
        else:
            self._take(node, recipe, self._earlier.get(recipe) or self._computed(node))

    def _computed(self, node: Node) -> _Computed:
        watch, given = ParameterWatch(), self._values.copy()
        for argument in node.arguments:
            if argument.action is boundary.well_with:
                given[argument.index] = watch.over(given[argument.index])
        with collect_warnings() as said:
            value = run_step(node, self._frame, given, self.trouble)
        del given  # so that only the value can still hold a watched well
        label, failed = _by_content(value) or next(_serials), self.trouble.failed.get(node)
        return _Computed(label, value, failed, tuple(said), watch.were_read_or_kept())

    def stage(self, stage: Stage, threads: int) -> None:
        recipes = {}
        for node in stage.nodes:
            recipes[node] = recipe = self._recipe(node)
            found = self.used.get(recipe) or self._earlier.get(recipe)
            self._take(node, recipe, found or _Computed(next(_serials), None))
        waiting = {node for node in stage.nodes if self._values[node.index] is None}
        if missing := waiting.intersection(stage.outputs):
            ready = {argument for node in waiting for argument in node.arguments} - waiting
            # With arrays of their own: one that outlives the others must not hold their memory.
            part = Stage(needed_for(missing, ready), missing, {}, shares_memory=False)
            run_stage(part, self._frame, self._values, threads, self.trouble)
            for node in part.nodes:
                value, failed = self._values[node.index], self.trouble.failed.get(node)
                if value is not None or self.used[recipes[node]].value is None:
                    self.used[recipes[node]] = _Computed(self._labels[node], value, failed)


def _by_content(value: Any) -> Hashable | None:
    """A label for a small value, so that a step which gives the same again stops the change there."""
    if isinstance(value, ByZone):
        return ByZone, value.values.dtype, value.values.tobytes()
    if isinstance(value, np.float64 | np.bool_):
        return value.dtype, value.tobytes()
    return (str, value) if type(value) is str else None


def _settings(node: Node) -> Hashable:
    return tuple(_form(setting) if isinstance(setting, Equation) else setting for setting in node.settings)


def _form(equation: Equation) -> Hashable:
    """An equation's operations, with its nodes numbered afresh, since each program has its own."""
    given = [equation.unknown, *equation.steady]
    inner = needed_for([equation.residual], given)
    numbers = {node: number for number, node in enumerate([*given, *inner])}
    steps = [
        (_by_content(node.value) or node)
        if node.is_constant
        else (node.action, node.grid, _settings(node), *(numbers[a] for a in node.arguments))
        for node in inner
    ]
    return numbers[equation.residual], *steps
