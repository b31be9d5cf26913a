"""A script as checked against one kind of well: its program, and what to make of the results."""

from typing import NamedTuple

from petrokit._language.check.context import Context, Use
from petrokit._language.check.derivation.number import Number
from petrokit._language.check.names import Binding
from petrokit._language.check.values import Value
from petrokit._language.errors import Span
from petrokit._language.parse import tree
from petrokit._language.run.program import Node
from petrokit._units.families import Family
from petrokit._units.unit import Unit


class Line(NamedTuple):
    """How a statement was read."""

    span: Span
    name: str
    unit: str
    reading: str  # physical or empirical
    fed: dict[str, str]  # the units of the names in it


class Output(NamedTuple):
    name: str
    node: Node
    unit: Unit | None  # None where the node gives a whole Curve
    family: Family | None
    history: frozenset[Use]
    span: Span


class Reported(NamedTuple):
    name: str
    node: Node
    unit: Unit | None  # None for text, an object, or a quantity whose unit is known only when it runs
    zones: tuple[str, ...] | None
    span: Span
    in_metres: Number | None  # before it was put in the well's depth unit


class Setting(NamedTuple):
    """One value of a parameter."""

    name: str
    zones: tuple[str, ...] | None
    text: str
    origin: str
    number: Number | None  # set where the text alone does not tell the value


class Checked(NamedTuple):
    context: Context
    lines: list[Line]
    outputs: list[Output]
    reports: list[Reported]
    settings: list[Setting]
    inputs: dict[str, str]
    needs: dict[str, str]
    defined: dict[str, Binding]  # each name as the script leaves it, in upper case
    expressions: list[tuple[tree.Expression, Value]]  # every one that was checked, each after its parts
