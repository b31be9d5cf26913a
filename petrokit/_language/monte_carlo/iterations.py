"""Runs the part of a program that depends on a distribution, once an iteration."""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np

from petrokit._language.bound_script import Bound
from petrokit._language.check.checked import Output
from petrokit._language.errors import Span
from petrokit._language.field_totals import Sums
from petrokit._language.run import boundary
from petrokit._language.run.frame import Frame
from petrokit._language.run.operations import apply
from petrokit._language.run.plan import Plan, needed_for
from petrokit._language.run.program import Grid, Node
from petrokit._language.run.zoning import ByZone
from petrokit._units.quantity import Array


def without_numbers(message: str) -> str:
    return re.sub(r"-?\d[\d.,e+-]*( samples?)?", "", message)


class Sampler:
    """Work that no draw affects is done once, and arithmetic on single draws for all iterations at once."""

    def __init__(self, bound: Bound, frame: Frame, values: list[Any], outputs: list[Output]) -> None:
        self._frame, self._values = frame, values
        self.said: dict[tuple[Span | None, str], tuple[str, int]] = {}  # by kind: an example, and how often
        # A plot or a table has no figure to take percentiles of, and would only cost time.
        targets = {
            report.node
            for report in bound.reports
            if any(
                not isinstance(row[2], str) for row in bound.rows(frame, report, values[report.node.index])
            )
        }
        targets |= {output.node for output in outputs}
        targets |= {leaf for formula in bound.formulas for leaf in formula.leaves}
        nodes = needed_for(targets)
        self.varying: set[Node] = set()
        self._single: dict[Node, None] = {}
        for node in nodes:
            moved = self.varying.intersection(node.arguments)
            is_draw = node.action in (boundary.quantile, boundary.is_sampling)
            is_arithmetic = node.grid is Grid.SINGLE and isinstance(node.action, str)
            if is_draw or moved:
                self.varying.add(node)
            if is_draw or (moved and is_arithmetic and moved <= self._single.keys()):
                self._single[node] = None
        self.labels = list(dict.fromkeys(n.settings[0] for n in nodes if n.action is boundary.quantile))
        steady = {argument for node in self.varying for argument in node.arguments} - self.varying
        Plan(steady, {node for node in nodes if values[node.index] is not None}).run(frame, values)
        later = self.varying.difference(self._single)
        self._plan = Plan(targets & later, {*steady, *self._single}, changing=self.varying)
        self._handed = targets.union(*(node.arguments for node in later)).intersection(self._single)

    def iterations(self, draws: dict[str, Array], count: int) -> Iterator[int]:
        """Leaves each iteration's values in place in turn."""
        self._frame.draws, values = draws, self._values
        for node in self._single:
            if isinstance(node.action, str):
                values[node.index] = apply(node.action, [values[a.index] for a in node.arguments])[0]
            else:
                values[node.index] = node.action(self._frame, *node.settings)
        handed = [(node.index, np.broadcast_to(values[node.index], count)) for node in self._handed]
        for turn in range(count):
            for index, column in handed:
                values[index] = column[turn]
            for span, message in self._plan.run(self._frame, values).warnings:
                example, times = self.said.get(kind := (span, without_numbers(message)), (message, 0))
                self.said[kind] = example, times + 1
            yield turn


class Tally:
    """The reported numbers, and the sums behind them, in every iteration."""

    def __init__(self, bound: Bound, frame: Frame, values: list[Any], varying: set[Node], count: int) -> None:
        self._bound, self._frame, self._values = bound, frame, values
        reports = [report for report in bound.reports if report.node in varying]
        self._results = [report for report in reports if report.unit is None]
        self._numbers = [report for report in reports if report.unit is not None]
        nodes = [report.node for report in self._numbers]
        nodes += [leaf for formula in bound.formulas for leaf in formula.leaves if leaf in varying]
        self._kept = {node: np.empty((frame.zoning.whole + 1, count)) for node in nodes}
        self._fields: dict[tuple[str, str], Array] = defaultdict(lambda: np.full(count, np.nan))

    def add(self, turn: int) -> None:
        for node, kept in self._kept.items():
            value = self._values[node.index]
            kept[:, turn] = value.values[: len(kept)] if isinstance(value, ByZone) else value
        for report in self._results:
            for zone, name, figure, _ in self._bound.rows(
                self._frame, report, self._values[report.node.index]
            ):
                if not isinstance(figure, str):
                    self._fields[zone, name][turn] = figure

    def outcomes(self) -> dict[tuple[str, str], Array]:
        """By zone and name, for those that vary."""
        found = dict(self._fields)
        for report in self._numbers:
            is_zonal = report.zones is not None or isinstance(self._values[report.node.index], ByZone)
            for cell, zone in self._frame.listed(report.zones)[0 if is_zonal else -1 :]:
                found[zone, report.name] = self._kept[report.node][cell]
        return found

    def sums(self, central: list[Sums], count: int) -> Iterator[Sums]:
        for formula, sums in zip(self._bound.formulas, central, strict=True):
            cells = {zone: cell for cell, zone in self._frame.listed(formula.zones)}
            leaves = {
                zone: [
                    first + (self._kept[leaf][cells[zone]].tolist() if leaf in self._kept else first * count)
                    for leaf, first in zip(formula.leaves, firsts, strict=True)
                ]
                for zone, firsts in sums.leaves.items()
            }
            yield sums._replace(leaves=leaves)
