"""The empirical reading: a unit hides in a bare number. Each place is recorded with how to write it out."""

from collections.abc import Sequence

from petrokit._language.check.advice import labelled
from petrokit._language.check.context import Context, Hidden
from petrokit._language.check.derivation.constants import coefficient
from petrokit._language.check.derivation.number import Number, Plain, Reading, Step, Term, like, reading_of
from petrokit._language.check.derivation.quantities import authors_unit, script_sets_unit, uncustomary
from petrokit._language.check.rules.rule import Hiding, reviewed
from petrokit._units.spellings import difference_of
from petrokit._units.unit import PURE, Unit


def as_calculated(context: Context, term: Term) -> Term:
    """The value as its author's calculator shows it, where the script has fixed a unit that has no custom.

    After `VP = 304.8/DT`, bare numbers meet VP in km/s, though it is stored in m/s.
    """
    number, span = term
    unit = authors_unit(number)
    if unit is None or not uncustomary(term) or not script_sets_unit(number):
        return term
    node = context.converted(number.node, number.unit, unit)
    return Term(like(term, Step.SETTLED, node=node, unit=unit), span)


def for_bare_numbers(context: Context, term: Term, beside: Sequence[Term] = (), verb: str = "") -> Term:
    """A quantity made ready to be taken as plain numbers. Every such place passes through here."""
    term = reviewed(context, Hiding(as_calculated(context, term), beside, verb))
    if not term.number.is_pure and verb != "round" and context.program.span is not None:
        context.hidden.append(Hidden(context.program.span, term, tuple(beside)))
    return term


def as_plain(context: Context, term: Term) -> Number:
    """The bare numbers of a quantity, as a logarithm or an exponent takes them."""
    if term.number.is_pure:
        return Number(term.number.node, PURE, Plain((term,)), reading_of(term.number))
    term = for_bare_numbers(context, term)
    context.edits.append(labelled(term.span, term.number.unit, "in "))
    return Number(term.number.node, PURE, Plain((term,)), Reading.EMPIRICAL)


def record_hiding(context: Context, term: Term, unit: Unit) -> None:
    """The term is read as plain numbers in `unit`. Records where what it lacks of that unit hides."""
    number, span = term
    factor = coefficient(term)
    if number.is_bare or factor is None or (number.is_pure and number.is_empirical):
        if number.is_pure and not unit.same(PURE):
            context.edits.append(labelled(span, unit))
        elif not number.is_pure:
            context.edits.append(labelled(span, number.unit, "in "))
        return
    lacking = (difference_of(unit) / number.unit) ** (1 / factor.power)
    if lacking.symbol:
        context.edits.append(labelled(factor.span, lacking))
