"""What the parts of the checker share while they work through one script for one well."""

import contextlib
from collections import Counter
from collections.abc import Callable, Hashable, Iterator
from typing import Any, NamedTuple

from petrokit._base.errors import UnitError
from petrokit._language import limits
from petrokit._language.check.derivation.number import Term
from petrokit._language.check.values import Flag
from petrokit._language.check.working_units import METRE
from petrokit._language.errors import Edit, Fault, Fix, LimitFault, Span
from petrokit._language.parse import tree
from petrokit._language.pool.shared_steps import SharedStep, from_pool
from petrokit._language.run.program import Grid, Node, Program
from petrokit._objects.header import HeaderLine
from petrokit._objects.well import Well
from petrokit._units.families import built_in_family
from petrokit._units.spellings import known_unit, parse_unit
from petrokit._units.unit import LENGTH, Unit


class Use(NamedTuple):
    """Something that a value was made from: an equation, parameter, input or model."""

    kind: str
    name: str
    detail: str = ""


def equation(span: Span, heading: str = "") -> Use:
    return Use("equation", heading + span.one_line, f"{span.start:07}")


class Watch(NamedTuple):
    """An operation whose failures count against a statement, where all of `conditions` hold."""

    node: Node
    statement: Span
    conditions: tuple[Node, ...]


class Hidden(NamedTuple):
    """A quantity that a statement took as plain numbers, and the bare terms that it was set beside."""

    statement: Span
    term: Term
    beside: tuple[Term, ...]


class Doubt(NamedTuple):
    statement: Span | None
    fault: Fault  # it is never raised

    def __str__(self) -> str:
        fixes = (str(fix).removesuffix(".") + "." for fix in self.fault.fixes)
        return " ".join([f"{self.fault.span.place}: {self.fault.message}", *fixes])


class RunCheck(NamedTuple):
    """A doubt that only a well's values can settle. `warning(frame, *values)` gives a message or ''."""

    nodes: tuple[Node, ...]
    warning: Callable[..., str]


class Context:
    def __init__(self, well: Well | None, is_pooled: bool = False) -> None:
        self.well, self.is_pooled = well, is_pooled
        self._calls: Counter[Hashable] = Counter()  # a function's body is checked once for each use
        self.program = Program()
        index = None if well is None else known_unit(well.depth.unit)
        self.depth_unit = index if index is not None and index.dimensions == LENGTH else METRE
        self.faults: list[Fault] = []
        self.notes: list[str] = []
        self.warnings: list[str] = []
        self.doubts: list[Doubt] = []  # they join the warnings once their fixes have been tried
        self.recognised: set[Span] = set()  # statements that are well-known formulas, rightly fed
        self.watches: list[Watch] = []
        self.counts: list[tuple[Node, tuple[str, ...] | None]] = []  # each thickness, and its block's zones
        self.draws: list[str] = []
        self.bare_depths: list[Span] = []  # where a bare number was compared with a depth
        self.header_read: dict[str, tuple[HeaderLine, ...]] = {}  # the program holds only for these values
        self.hidden: list[Hidden] = []
        self.run_checks: list[RunCheck] = []
        self.conditions: list[Flag] = []  # of the enclosing zones, branches and IFs
        self.blocks: list[Flag] = []  # the same without the IFs
        self.zones: tuple[str, ...] | None = None
        self._nesting = self._spent = self._faults_before = 0
        # Of the statement in hand:
        self.subject = ""
        self.edits: list[Edit] = []  # what would show each unit that hides in it
        self.uses: set[Use] = set()
        self.fed: dict[str, str] = {}  # the unit of each name in it

    def begin(self, span: Span, subject: str = "") -> None:
        self.program.span, self.subject = span, subject
        self.edits, self.uses, self.fed = [], set(), {}
        self._faults_before = len(self.faults)

    @property
    def has_failed(self) -> bool:
        """Whether the statement in hand has a fault already."""
        return len(self.faults) > self._faults_before

    def spend(self, span: Span) -> None:
        """Counts work that the script's length does not bound."""
        self._spent += 1
        if self._spent > limits.EXPANSION:
            raise LimitFault(span, f"Functions and blocks may expand to at most {limits.EXPANSION:,} terms.")

    @contextlib.contextmanager
    def recording(self) -> Iterator[None]:
        """A fault is recorded, and checking goes on."""
        try:
            yield
        except LimitFault:
            raise
        except Fault as fault:
            self.faults.append(fault)

    @contextlib.contextmanager
    def aside(self, span: Span) -> Iterator[None]:
        """Work for another statement than the one in hand."""
        own, self.program.span = self.program.span, span
        try:
            yield
        finally:
            self.program.span = own

    def compute(self, name: str, *arguments: Node | float) -> Node:
        """An operation that the script wrote, so that its failures are counted."""
        node = self.program.operation(name, *arguments)
        if self.program.span is not None and node not in arguments:
            self.watches.append(Watch(node, self.program.span, tuple(flag.yes for flag in self.conditions)))
        return node

    def step_over_wells(
        self, span: Span, action: Callable[..., Any], grid: Grid, *arguments: Node, using: tuple[Any, ...]
    ) -> Node:
        """A step that sums up samples: this well's or, in a pooled run, those of all the wells."""
        if not self.is_pooled:
            return self.program.step(action, grid, *arguments, using=using)
        place = (self.program.span, span)
        self._calls[place] += 1
        shared = SharedStep((place, self._calls[place]), action, using)
        return self.program.step(from_pool, grid, *arguments, using=(shared,))

    def converted(self, node: Node, source: Unit, target: Unit) -> Node:
        if node.is_constant:
            return self.program.constant(source.convert(float(node.value), target))
        factor, shift = source.conversion(target)
        if factor < 1 and factor == 1 / round(1 / factor):
            node = self.program.operation("divide", node, round(1 / factor))
        else:
            node = self.program.operation("multiply", node, factor)
        return self.program.operation("add", node, shift)

    def unit(self, bracket: tree.Bracket, like: Unit | None = None) -> Unit:
        try:
            return parse_unit(bracket.text, None if like is None else like.symbol)
        except UnitError as error:
            raise Fault(bracket.span, str(error)) from None

    def unit_for(self, name: str, bracket: tree.Bracket) -> Unit:
        """The name's family settles a spelling such as F."""
        family = built_in_family(name)
        return self.unit(bracket, parse_unit(family.unit) if family else None)

    def note(self, span: Span, text: str) -> None:
        self.notes.append(f"{span.place}: {text}")

    def warn(self, span: Span, text: str) -> None:
        self.warnings.append(f"{span.place}: {text}")

    def doubt(self, span: Span, text: str, *fixes: str | Fix) -> None:
        """A unit rule's warning. `fixes` say how to write each thing that the author may have meant."""
        self.doubts.append(Doubt(self.program.span, Fault(span, text, *fixes)))

    def is_doubted(self, statement: Span | None = None) -> bool:
        """Whether a rule has warned of this statement, or else of the one in hand."""
        return any(doubt.statement == (statement or self.program.span) for doubt in reversed(self.doubts))

    @contextlib.contextmanager
    def unrecorded(self) -> Iterator[None]:
        """Work that will not be run, so that nothing is to be said of it."""
        records: tuple[list[Any], ...] = (
            *(self.faults, self.notes, self.warnings, self.doubts, self.draws),
            *(self.edits, self.bare_depths, self.hidden, self.run_checks),
        )
        lengths, uses = [len(record) for record in records], set(self.uses)
        try:
            yield
        finally:
            for record, length in zip(records, lengths, strict=True):
                del record[length:]
            self.uses = uses

    @contextlib.contextmanager
    def where(self, condition: Flag, is_block: bool = False) -> Iterator[None]:
        stacks = [self.conditions, self.blocks] if is_block else [self.conditions]
        for stack in stacks:
            stack.append(condition)
        try:
            yield
        finally:
            for stack in stacks:
                stack.pop()

    @contextlib.contextmanager
    def nested(self, span: Span) -> Iterator[None]:
        self._nesting += 1
        try:
            if self._nesting > limits.NESTING:
                message = f"Brackets, blocks and calls may nest at most {limits.NESTING} deep."
                raise LimitFault(span, message, "Split the expression with `let`.")
            yield
        finally:
            self._nesting -= 1
