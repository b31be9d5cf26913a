"""What a unit rule is, and the places in a script where one can apply.

A rule is a function of the checker's `Context` and of one place. It does nothing, or one of three things:

- refuses, by raising a `Fault`. A script that a release ran may never be refused, so a new rule cannot;
- warns with `context.doubt`, where a number may be wrong, and shows how to write each reading;
- corrects a number that is plainly wrong, by returning the `Number` that is to stand for the place's term.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import Any, Literal, NamedTuple, TypeVar, get_args

from petrokit._language.check.context import Context
from petrokit._language.check.derivation.number import Number, Term
from petrokit._language.errors import Span
from petrokit._language.parse import tree
from petrokit._units.unit import Unit


class Target(NamedTuple):
    """What asks for a value in a certain unit."""

    unit: Unit
    asked_by: Literal["left", "family", "argument", "in", "sum"]
    name: str = ""
    span: Span | None = None  # of the name on the left


class Meeting(NamedTuple):
    """Terms are about to be brought to one unit."""

    terms: Sequence[Term]
    verb: str  # add, compare, mix or choose
    signs: Sequence[int] = ()
    is_limit: bool = False  # one of the terms compared becomes the result, as in MIN


class BareDepth(NamedTuple):
    """A depth is compared with a bare number, which is taken to be in the well's depth unit."""

    depth: Term
    cut_off: Term
    is_limit: bool


class Factor(NamedTuple):
    """A value is about to be multiplied, divided, negated or raised to a power."""

    term: Term


class Multiplied(NamedTuple):
    """A product has been made."""

    term: Term


class Hiding(NamedTuple):
    """A quantity is about to be taken as plain numbers, since its unit hides in a bare number."""

    term: Term
    beside: Sequence[Term] = ()  # the terms, added to it or compared with it, that the unit hides in
    verb: str = ""


class Kept(NamedTuple):
    """A value is already in its target's unit."""

    term: Term
    target: Target


class Conversion(NamedTuple):
    """A value is about to be converted to its target's unit."""

    term: Term
    target: Target


class Scaling(NamedTuple):
    """A pure or empirical number is given to a target in %, ppm or the like."""

    term: Term
    target: Target


class Relabelling(NamedTuple):
    """Plain numbers are about to be given the unit of a target that they do not fit."""

    term: Term
    target: Target


class Untargeted(NamedTuple):
    """A value is given to a name that asks for no unit."""

    term: Term


class Angle(NamedTuple):
    """The argument of SIN, COS or TAN."""

    term: Term


class Exponent(NamedTuple):
    """A constant `base` is about to be raised to this, as by EXP or ALOG."""

    term: Term
    base: float


class Arguments(NamedTuple):
    """The numbers given to a model, each with the unit that the model takes it in."""

    given: Sequence[tuple[Term, Unit]]


class Distribution(NamedTuple):
    """The arguments of `normal`, `uniform` or `triangular`."""

    terms: Sequence[Term]


class Line(NamedTuple):
    """An assignment has been checked. `term` is its right-hand side, and `result` what the name holds."""

    statement: tree.Assignment
    term: Term
    result: Number


class Shown(NamedTuple):
    """A value is about to leave the script as `name`. It may be asked again, so a rule here says nothing."""

    term: Term
    name: str


class FoundByFamily(NamedTuple):
    """The well has no curve called `name`, so another of its family is taken."""

    name: tree.Name
    mnemonic: str
    computed: Sequence[str]  # the curves that the script has made so far


class Script(NamedTuple):
    """The whole script has been checked."""

    statements: Sequence[tree.Statement]
    lines: Sequence[Line]


Check = Callable[[Context, Any], Number | None]
C = TypeVar("C", bound=Check)
Outcome = Literal["corrects", "refuses", "warns", "notes"]


class Rule(NamedTuple):
    check: Check
    outcome: Outcome
    example: str


RULES: dict[type, list[Rule]] = defaultdict(list)


def rule(place: type, outcome: Outcome, example: str) -> Callable[[C], C]:
    """Declares a rule. The tests run `example` with the rule and without it, and look for `outcome`."""

    def declare(check: C) -> C:
        RULES[place].append(Rule(check, outcome, example))
        # A conversion by hand is read before any rule can doubt it, and what is refused needs no warning.
        RULES[place].sort(key=lambda known: get_args(Outcome).index(known.outcome))
        return check

    return declare


def _rules_for(context: Context, place: Any) -> Iterator[Rule]:
    """One slip often trips several rules, so a statement is warned of its units only once."""
    for known in RULES[type(place)]:
        if known.outcome != "warns" or isinstance(place, Script) or not context.is_doubted():
            yield known


def review(context: Context, place: Any) -> None:
    """Applies the rules of a place that has no one term to correct."""
    for known in _rules_for(context, place):
        known.check(context, place)


def reviewed(context: Context, place: Any) -> Term:
    """Applies the rules of a place in turn. Gives its term, as they have corrected it."""
    for known in _rules_for(context, place):
        if (corrected := known.check(context, place)) is not None:
            place = place._replace(term=Term(corrected, place.term.span))
    term: Term = place.term
    return term
