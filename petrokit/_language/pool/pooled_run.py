"""Runs a script once on many wells."""

import contextlib
from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import attrs
import numpy as np

from petrokit._base.errors import PetrokitError, collect_warnings
from petrokit._base.names import listing
from petrokit._language.bound_script import Bound
from petrokit._language.errors import Fault, script_error
from petrokit._language.outcome import FIELD, Run
from petrokit._language.pool.field_rows import field_rows
from petrokit._language.pool.figures import pool_figures, zone_shares
from petrokit._language.pool.models import PooledModels
from petrokit._language.pool.shared_steps import Part, from_pool
from petrokit._language.run import boundary
from petrokit._language.run.frame import Frame
from petrokit._language.run.model_call import call_model, model_arguments
from petrokit._language.run.plan import Plan, needed_for
from petrokit._language.run.program import Node
from petrokit._language.script import Request, Script, mapped
from petrokit._objects.curve import derive
from petrokit._objects.depth_grid import length_unit
from petrokit._objects.table import Table
from petrokit._objects.vertical_depth import with_tvdss_downwards
from petrokit._objects.well import Well
from petrokit._units.quantity import Q


class PooledRun(NamedTuple):
    """`field` has every row, and the pooled results. `wells` have their curves and their own results."""

    field: Run
    wells: dict[int, Run]  # by their places among the wells given
    failures: dict[int, str]
    bare_depth_units: Mapping[str, str] = {}  # those in which a bare number was read, with a well for each


class _WellError(Exception):
    """One well cannot go on, so the pool starts again without it."""

    def __init__(self, place: int, message: str) -> None:
        self.place, self.message = place, message


class _Member:
    """One well's program, and the values that it has so far."""

    def __init__(self, place: int, script: Script, well: Well, request: Request, tables: Mapping[str, Table]):
        self.place, self.well = place, well
        length_unit(well.depth)
        self._seen = with_tvdss_downwards(mapped(well, request.mapping)).with_tables(**tables)
        checked = script._check(
            self._seen, request.forced, request.well_wide, request.mapping, is_pooled=True
        )
        if checked.context.faults:
            raise script_error(checked.context.faults)
        self.bound = Bound(checked, script.name)
        self.frame = Frame(self._seen)
        nodes = checked.context.program.nodes
        self.shared = {node.settings[0].site: node for node in nodes if node.action is from_pool}
        self.tables_read = {node.settings[0] for node in nodes if node.action is boundary.well_table}
        self._values: list[Any] = [None] * len(nodes)
        self._known: set[Node] = set()
        self._warnings: list[str] = []

    def start_again(self) -> None:
        self._known.clear()
        self._warnings.clear()

    @contextlib.contextmanager
    def answerable(self) -> Iterator[None]:
        try:
            yield
        except PetrokitError as error:
            raise _WellError(self.place, str(error)) from None

    def part(self, site: Hashable) -> Part:
        """Computes a shared step's arguments. What goes amiss there is said by the whole run, later."""
        node = self.shared[site]
        needed = needed_for(node.arguments, self._known)
        with self.answerable():
            Plan(node.arguments, self._known).run(self.frame, self._values)
        self._known.update(node.arguments, (other for other in needed if not other.is_fused))
        step, arguments = node.settings[0], [self._values[a.index] for a in node.arguments]
        with self.answerable(), _at_line_of(node, self._warnings):
            if step.action is call_model:
                given: Any = model_arguments(self.frame, arguments[0], arguments[1:], step.settings[0])
            else:
                given = zone_shares(self.frame, step, arguments)
        return Part(self.frame, step, given)

    def finish(self) -> Run:
        with self.answerable():
            run = self.bound.outcome(*self.bound.evaluate(self._seen, 1), self.well)
        return attrs.evolve(run, warnings=tuple(dict.fromkeys([*run.warnings, *self._warnings])))


class _Pool:
    def __init__(self, members: Sequence[_Member]) -> None:
        self._members = members
        self._models = PooledModels([member.frame.well for member in members])
        self._done: set[Hashable] = set()
        self._warnings: list[str] = []

    def run(self) -> tuple[Run, dict[int, Run]]:
        for member in self._members:
            member.start_again()
        for member in self._members:
            checked = member.bound.checked
            wanted = [output.node for output in checked.outputs] + [report.node for report in checked.reports]
            wanted += [setting.number.node for setting in checked.settings if setting.number]
            wanted += [node for check in checked.context.run_checks for node in check.nodes]
            self._share_all_behind(wanted)
        runs = {member.place: member.finish() for member in self._members}
        results = {
            name: self._models.layout.for_report(whole)
            for run in runs.values()
            for name, value in run.results.items()
            if (whole := self._models.whole(value)) is not None
        }
        for place, run in runs.items():
            own = {name: value for name, value in run.results.items() if name not in results}
            runs[place] = attrs.evolve(run, results=own)
        rows, notes = field_rows(list(runs.values()))
        field = Run(
            well=Well(FIELD, Q([], "m")),
            report=rows,
            results=results,
            notes=(*notes, *_notes(self._members)),
            warnings=tuple(dict.fromkeys(self._warnings)),
        )
        for place, run in runs.items():
            own_rows = tuple(row for row in rows if row.well == run.well.name != FIELD)
            runs[place] = attrs.evolve(run, report=own_rows, sums=())
        return field, runs

    def _share_all_behind(self, nodes: Sequence[Node]) -> None:
        for node in needed_for(nodes):
            if node.action is from_pool and node.settings[0].site not in self._done:
                self._share(node)

    def _share(self, node: Node) -> None:
        """Computes one shared step for every well that has it."""
        step = node.settings[0]
        self._done.add(step.site)
        for member in self._members:
            if step.site in member.shared:
                self._share_all_behind(member.shared[step.site].arguments)
        parts = [member.part(step.site) if step.site in member.shared else None for member in self._members]
        with _at_line_of(node, self._warnings):
            if step.action is call_model:
                self._models.call(parts, _written_lists(node))
            else:
                pool_figures([part for part in parts if part])


@contextlib.contextmanager
def _at_line_of(node: Node, warnings: list[str]) -> Iterator[None]:
    """Gives errors and warnings the line of the script, as a plan does for the steps that it runs."""
    assert node.span is not None
    with collect_warnings() as said:
        try:
            yield
        except PetrokitError as error:
            first, *rest = str(error).splitlines()
            raise script_error([Fault(node.span, first, *map(str.strip, rest))]) from error
    warnings += (f"{node.span.place}: {message}" for message in said)


def _written_lists(call: Node) -> set[str]:
    """The arguments that the script gives as {1, 2, 3}, which are not to be repeated for each well."""
    passed = call.settings[0].settings[0].passed
    return {
        how.slot.name
        for node, how in zip(call.arguments[1:], passed, strict=True)
        if node.action is boundary.stacked
    }


def run_pooled(script: Script, wells: Sequence[tuple[Well, Request]]) -> PooledRun:
    """A well that fails is left out, and listed. An error in a step that they share is raised."""
    if any(request.samples for _, request in wells):
        raise PetrokitError(
            "A pooled run cannot draw samples. Save its fit, and `use` that in a run with --samples."
        )
    empty = _empty_tables([well for well, _ in wells])
    members: dict[int, _Member] = {}
    failures: dict[int, str] = {}
    for place, (well, request) in enumerate(wells):
        own = {name.casefold() for name in (*well.tables, *well.curves)}
        lacking = {name: table for name, table in empty.items() if name.casefold() not in own}
        try:
            members[place] = _Member(place, script, well, request, lacking)
        except PetrokitError as error:
            failures[place] = str(error)
    while members:
        try:
            field, runs = _Pool(list(members.values())).run()
        except _WellError as failure:
            failures[failure.place] = failure.message
            del members[failure.place]
        else:
            contexts = {member.well.name: member.bound.checked.context for member in members.values()}
            units = {c.depth_unit.symbol: name for name, c in contexts.items() if c.bare_depths}
            return PooledRun(field, runs, failures, units)
    return PooledRun(Run(well=Well(FIELD, Q([], "m"))), {}, failures)


def _empty_tables(wells: Sequence[Well]) -> dict[str, Table]:
    """Each table that some well has, with no rows, so that a script for cored wells runs on the others."""

    def emptied(curve: Any) -> Any:
        return derive(curve, values=np.array(curve.values[:0]))

    return {
        name: Table(
            map(emptied, table.columns.values()), None if table.depth is None else emptied(table.depth)
        )
        for well in reversed(wells)
        for name, table in well.tables.items()
    }


def _notes(members: Sequence[_Member]) -> tuple[str, ...]:
    lacking: dict[str, list[str]] = {}
    for member in members:
        for table in sorted(member.tables_read - set(member.well.tables)):
            lacking.setdefault(table, []).append(member.well.name)
    return tuple(
        f"These wells have no {table} to add: {listing(wells, 10)}." for table, wells in lacking.items()
    )
