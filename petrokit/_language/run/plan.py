"""Orders the part of a program that is needed, and runs it."""

from collections.abc import Container, Iterable, Mapping
from functools import cached_property
from operator import attrgetter
from typing import Any, NamedTuple

import numpy as np

from petrokit._base.errors import PetrokitError, collect_warnings
from petrokit._language.errors import Fault, Span, script_error
from petrokit._language.run.blocks import RepeatedStage, Stage
from petrokit._language.run.frame import Frame
from petrokit._language.run.program import Node


class Trouble(NamedTuple):
    """What went amiss in one run, short of an error."""

    failed: dict[Node, Any]  # which samples each operation made null
    within_range: set[Node]  # watched nodes that are known to have stayed plausible
    warnings: list[tuple[Span | None, str]]


def needed_for(targets: Iterable[Node], given: Container[Node] = ()) -> list[Node]:
    found: set[Node] = set()
    waiting = list(targets)
    while waiting:
        node = waiting.pop()
        if node not in found and node not in given:
            found.add(node)
            waiting.extend(node.arguments)
    return sorted(found, key=attrgetter("index"))


class Plan:
    """Computes `targets`. The values of `given` nodes are already there, from an earlier run.

    A plan that will run many times is told which nodes are `changing` between its runs.
    """

    def __init__(
        self,
        targets: Iterable[Node],
        given: Container[Node] = (),
        ranges: Mapping[Node, Any] | None = None,
        changing: Container[Node] = (),
    ) -> None:
        self._targets = frozenset(targets)
        kept = set(self._targets)
        nodes = needed_for(kept, given)
        self.constants = [node for node in nodes if node.is_constant]
        # A step needs its arguments whole, so it waits for the stage that makes them.
        levels: dict[Node, int] = {}
        by_level: dict[int, list[Node]] = {}
        for node in nodes:
            level = 0
            for argument in node.arguments:
                if argument in levels:
                    level = max(level, levels[argument] + (argument.is_fused and not node.is_fused))
            levels[node] = level
            kept.update(
                [a for a in node.arguments if levels.get(a) != level] if node.is_fused else node.arguments
            )
            if not node.is_constant:
                by_level.setdefault(level, []).append(node)
        self.order: list[Node | Stage] = []
        for _, members in sorted(by_level.items()):
            self.order += [node for node in members if not node.is_fused]
            if fused := [node for node in members if node.is_fused]:
                self.order.append(
                    RepeatedStage(fused, kept, changing) if changing else Stage(fused, kept, ranges or {})
                )
        self._watched = {node for node in nodes if node.is_fused and node in (ranges or ())}

    @cached_property
    def _spent(self) -> dict[Node | Stage, list[int]]:
        """The places of the values that each item is the last to read."""
        readers = {
            argument: item
            for item in self.order
            for node in (item.nodes if isinstance(item, Stage) else [item])
            for argument in node.arguments
        }
        spent: dict[Node | Stage, list[int]] = {item: [] for item in self.order}
        for argument, item in readers.items():
            if argument not in self._targets:
                spent[item].append(argument.index)
        return spent

    def run(self, frame: Frame, values: list[Any], threads: int = 1, only_targets: bool = False) -> Trouble:
        """Fills in `values`, which has a place for every node of the program.

        With `only_targets`, any other value is let go after its last use, so its memory serves the next.
        """
        trouble = Trouble({}, set(self._watched), [])
        for node in self.constants:
            values[node.index] = node.value
        with collect_warnings() as said:
            for item in self.order:
                if isinstance(item, Stage):
                    run_stage(item, frame, values, threads, trouble)
                else:
                    values[item.index] = run_step(item, frame, values, trouble)
                    if said:
                        trouble.warnings.extend((item.span, message) for message in said)
                        said.clear()
                for index in self._spent[item] if only_targets else ():
                    values[index] = None
        return trouble


def run_stage(stage: Stage, frame: Frame, values: list[Any], threads: int, trouble: Trouble) -> None:
    rows = len(frame.well)
    failures, strayed = stage.run(values, rows, threads)
    trouble.within_range.difference_update(strayed)
    for node, start, failed in failures:
        if node not in trouble.failed:
            trouble.failed[node] = np.zeros(rows, dtype=bool)
        trouble.failed[node][start : start + len(failed)] = failed


def run_step(node: Node, frame: Frame, values: list[Any], trouble: Trouble) -> Any:
    arguments = [values[argument.index] for argument in node.arguments]
    try:
        if not isinstance(node.action, str):
            return node.action(frame, *arguments, *node.settings)
        result, failed = frame.operate(node.action, arguments)
    except PetrokitError as error:
        if node.span is None:
            raise
        first, *rest = str(error).splitlines()
        raise script_error([Fault(node.span, first, *(line.strip() for line in rest))]) from error
    if failed is not None:
        trouble.failed[node] = failed
    return result
