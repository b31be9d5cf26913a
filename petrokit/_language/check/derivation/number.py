"""A checked number, and the record of how it was made.

A `Number` holds only what arithmetic needs. Whatever else a unit rule wants to know, such as "is this
multiplied by a written 100?", it works out from the number's `origin` with a function marked `@trait`.
So a new rule needs no new field here, and no change to the arithmetic.
"""

import enum
import functools
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple, TypeVar

import attrs

from petrokit._language.errors import Span
from petrokit._language.run.program import Node
from petrokit._units.families import Family
from petrokit._units.unit import PURE, Unit

T = TypeVar("T")


class Reading(enum.Enum):
    BARE = "made only of numbers written with no unit"
    PHYSICAL = "its dimensions work out"
    OFFSET = "a unit hid, but only in what was added, so the unit still holds: RHOB + 0.02"
    EMPIRICAL = "a unit hid in a bare number, so the unit is only that of the curves that went in"


class Term(NamedTuple):
    """A number, and where the script wrote it."""

    number: "Number"
    span: Span


@attrs.frozen(eq=False)
class Origin:
    """How a number was made from its `parts`."""

    parts: tuple[Term, ...] = ()


@attrs.frozen(eq=False, kw_only=True)
class Literal(Origin):
    """A number as written, or PI."""

    value: float
    is_pi: bool = False


@attrs.frozen(eq=False, kw_only=True)
class Input(Origin):
    """A curve, a table's column, a header value or a model's result."""

    span: Span
    mnemonic: str = ""  # of the well's curve, if it is one
    is_depth: bool = False
    along_hole: bool = False  # a depth or a thickness, which leaves a script in the well's depth unit


@attrs.frozen(eq=False)
class Function(Origin):
    """A logarithm, an exponential or the like. Nothing of its parts' units or constants survives it."""

    name: str = ""


@attrs.frozen(eq=False)
class Product(Origin):
    powers: tuple[int, ...] = ()  # 1 for a factor, -1 for a divisor


@attrs.frozen(eq=False)
class Power(Origin):
    """Its one part to a constant power."""

    exponent: float = 1.0


@attrs.frozen(eq=False, kw_only=True)
class Combination(Origin):
    """Terms brought to one unit: a sum, MIN or MAX, or the branches of an IF."""

    verb: str  # add, compare, mix or choose
    joined: tuple[Term, ...] = ()  # the parts that have the result's unit. In the others it hid.
    lead: Term | None = None  # the one whose unit they took; None where it hid in all
    signs: tuple[int, ...] = ()  # of a sum's parts


class By(enum.Enum):
    """What gave a value its unit."""

    LEFT = "X [unit] = ..."
    FAMILY = "the family of the name that it was assigned to"
    INPUT = "input X [unit]"
    BRACKET = "20 [unit]"
    IN = "X in [unit], which is a pure number"
    HAND = "a constant that converts, as in 304800/DT"
    OFFSET = "the quantity that an empirical line only added to"
    NOTHING = "nothing: it is the result of an empirical line"


@attrs.frozen(eq=False, kw_only=True)
class Stated(Origin):
    """Its one part, given a unit afresh."""

    by: By
    written: Unit | None = None  # the unit in the brackets, or that a constant converted to


class Step(enum.Enum):
    SAME = "a sign, ABS, ROUND or an element"
    NAMED = "read through a name"
    ASSIGNED = "given a name, in its own unit"
    ALONG_DEPTH = "a smoothing, a mean or the like"
    INTEGRAND = "about to be multiplied or divided by a length"
    PER_LENGTH = "an integral or a gradient along the hole"
    SETTLED = "put in the unit that its author's bare numbers are for"
    OVERRIDDEN = "a parameter's default, whose value came from elsewhere"
    DRAWN = "a draw from a distribution; the second part is its centre"
    OVER_100 = "a percentage divided by 100"


@attrs.frozen(eq=False)
class Like(Origin):
    """The same kind of quantity as its first part."""

    step: Step = Step.SAME


@attrs.frozen(eq=False)
class Plain(Origin):
    """The bare numbers of its first part, with its unit taken off. A second part is a varying exponent."""


@attrs.frozen(eq=False)
class Cancelled(Origin):
    """Its one part was a ratio such as m/ft, and is now a pure number."""

    by_hand: bool = False


@attrs.frozen(eq=False, repr=False)
class Number:
    """The numbers of `node` are in `unit`.

    Until a sum or a target converts them, they are what plain arithmetic on the working units gives. So one
    pass serves both the physical and the empirical reading.
    """

    node: Node
    unit: Unit = PURE
    origin: Origin = Function()
    reading: Reading = Reading.PHYSICAL
    is_free: bool = False  # 0 or NULL, which fit any unit
    family: Family | None = None
    _traits: dict[Any, Any] = attrs.field(factory=dict, init=False)

    @property
    def is_pure(self) -> bool:
        return not self.unit.dimensions and self.unit.scale == 1

    @property
    def is_bare(self) -> bool:
        return self.reading is Reading.BARE

    @property
    def is_empirical(self) -> bool:
        """Whether a unit has hidden in it anywhere."""
        return self.reading in (Reading.OFFSET, Reading.EMPIRICAL)

    @property
    def unit_holds(self) -> bool:
        return self.reading is not Reading.EMPIRICAL

    @property
    def part(self) -> "Number":
        """The first, and often the only, number that it was made from."""
        return self.origin.parts[0].number

    def equals(self, value: float) -> bool:
        return self.is_bare and self.node.equals(value)

    def replace(self, **changes: Any) -> "Number":
        return attrs.evolve(self, **changes)


def bare(node: Node, origin: Origin) -> Number:
    is_free = node.is_constant and (node.value == 0 or node.value != node.value)
    return Number(node, PURE, origin, Reading.BARE, bool(is_free))


def like(term: Term, step: Step, **changes: Any) -> Number:
    return term.number.replace(origin=Like((term,), step), **changes)


def stated(term: Term, node: Node, unit: Unit, by: By, written: Unit | None = None) -> Number:
    return Number(node, unit, Stated((term,), by=by, written=written))


def reading_of(*numbers: Number) -> Reading:
    """That of a product or function of these."""
    return Reading.EMPIRICAL if any(number.is_empirical for number in numbers) else Reading.PHYSICAL


def trait(work_out: Callable[[Number], T]) -> Callable[[Number], T]:
    """Marks a function of a number that calls itself on the number's parts.

    Each answer is kept, and parts are answered first. So a long script costs no repeats and no recursion.
    """

    @functools.wraps(work_out)
    def ask(number: Number) -> T:
        waiting = [] if work_out in number._traits else [number]
        while waiting:
            top = waiting[-1]
            for part, _ in top.origin.parts:
                if work_out not in part._traits:
                    waiting.append(part)
            if waiting[-1] is top and work_out not in waiting.pop()._traits:
                top._traits[work_out] = work_out(top)
        answer: T = number._traits[work_out]
        return answer

    return ask


def is_step(number: Number, step: Step) -> bool:
    return isinstance(number.origin, Like) and number.origin.step is step


def is_stated(number: Number, *ways: By) -> bool:
    return isinstance(number.origin, Stated) and number.origin.by in ways


def walk(root: Term, enter: Callable[[Number], bool]) -> Iterator[Term]:
    """`root` and the terms under it, each once. It goes into a number only where `enter` allows."""
    waiting, seen = [root], set()
    while waiting:
        term = waiting.pop()
        if term.number not in seen:
            seen.add(term.number)
            yield term
            if enter(term.number):
                waiting += reversed(term.number.origin.parts)
