"""The syntax tree."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from petrokit._language.errors import Span


class Literal(NamedTuple):
    span: Span
    value: float


class Words(NamedTuple):
    span: Span
    text: str


class Name(NamedTuple):
    span: Span
    name: str


class Group(NamedTuple):
    span: Span
    inner: "Expression"


class Items(NamedTuple):
    span: Span
    items: "tuple[Expression, ...]"


class Unary(NamedTuple):
    span: Span
    operator: str
    operand: "Expression"


class Chain(NamedTuple):
    """Operands of one precedence, each with the operator before it: + -, * /, and, or."""

    span: Span
    operators: tuple[str, ...]
    operands: "tuple[Expression, ...]"


class Binary(NamedTuple):
    """A power or a comparison."""

    span: Span
    operator: str
    left: "Expression"
    right: "Expression"


class Bracket(NamedTuple):
    """What stands in square brackets: a unit or an index."""

    span: Span
    text: str


class Bracketed(NamedTuple):
    span: Span
    operand: "Expression"
    bracket: Bracket
    is_measured: bool  # `x in [unit]`


class Field(NamedTuple):
    span: Span
    owner: "Expression"
    name: Name


class Argument(NamedTuple):
    label: Name | None
    value: "Expression"


class Call(NamedTuple):
    span: Span
    function: Name
    arguments: tuple[Argument, ...]


Expression = Literal | Words | Name | Group | Items | Unary | Chain | Binary | Bracketed | Field | Call


class Assignment(NamedTuple):
    span: Span
    kind: str  # output, let, param or report
    target: Name
    unit: Bracket | None
    value: Expression | None  # None where it could not be parsed


class Input(NamedTuple):
    span: Span
    target: Name
    unit: Bracket


class Function(NamedTuple):
    span: Span
    name: Name
    parameters: tuple[Name, ...]
    body: Expression | None


class Use(NamedTuple):
    span: Span
    path: str


class Strict(NamedTuple):
    span: Span


class ZoneBlock(NamedTuple):
    span: Span
    zones: tuple[Name, ...]
    body: "list[Statement]"


class Branch(NamedTuple):
    span: Span
    condition: Expression | None  # None for else
    body: "list[Statement]"


class IfBlock(NamedTuple):
    span: Span
    branches: list[Branch]


Statement = Assignment | Input | Function | Use | Strict | ZoneBlock | IfBlock

_BRANCHING = (tuple, list)


def walk(root: object) -> Iterator[object]:
    """Every node at or under `root`, without recursion."""
    waiting = [root]
    while waiting:
        node = waiting.pop()
        yield node
        if isinstance(node, _BRANCHING) and type(node) is not Span:
            waiting.extend(reversed(node))


def assignments(statements: Iterable[Statement]) -> Iterator[Assignment]:
    """In order, with those in blocks. Far quicker than `walk`, which also goes into each expression."""
    for statement in statements:
        if isinstance(statement, Assignment):
            yield statement
        elif isinstance(statement, ZoneBlock):
            yield from assignments(statement.body)
        elif isinstance(statement, IfBlock):
            yield from assignments(inner for branch in statement.branches for inner in branch.body)
