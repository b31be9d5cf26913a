"""The kinds of value that an expression can have."""

from typing import Any, NamedTuple

from petrokit._language.check.derivation.number import Number
from petrokit._language.errors import Span
from petrokit._language.run.program import Node
from petrokit._models.signature import Kind


class Flag(NamedTuple):
    """A condition: where it is known to hold, and where to fail. Elsewhere it is null."""

    yes: Node
    no: Node
    span: Span | None = None  # set where `NAME = e` in a call was read as a comparison


class Held(NamedTuple):
    """Text, an object, or a curve or quantity whose unit is known only when the script runs."""

    node: Node
    kind: Kind
    classes: tuple[type, ...] = ()
    columns: Any = None  # the well's own table, whose units are known


class Items(NamedTuple):
    items: "tuple[tuple[Value, Span], ...]"


class Choice(NamedTuple):
    """Text, objects or lists that differ by zone or by branch. None stands for no value."""

    condition: Flag
    first: "Value | None"
    second: "Value | None"


class Unknown:
    """The value of something wrong, or of a curve when there is no well. It causes no further error."""


Value = Number | Flag | Held | Items | Choice | Unknown
Given = tuple[Value, Span]  # a value, and where the script wrote it


def described(value: Value | None) -> str:
    match value:
        case Number():
            return f"in {value.unit}" if value.unit.symbol else "a pure number"
        case Held(kind=Kind.OBJECT):
            return "a " + " or ".join(cls.__name__ for cls in value.classes)
        case Held():
            return "text" if value.kind is Kind.TEXT else f"a {value.kind.value}"
        case Choice():
            return described(value.first if value.first is not None else value.second)
    return "a list" if isinstance(value, Items) else "a condition"
