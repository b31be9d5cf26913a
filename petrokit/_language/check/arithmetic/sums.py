"""Terms that must share a unit: those of a sum, a comparison, MIN and MAX, or the branches of an IF."""

from collections.abc import Sequence

from petrokit._language.check.advice import as_pure, units_of_kind
from petrokit._language.check.arithmetic.conversion import converted
from petrokit._language.check.arithmetic.empirical import as_calculated, for_bare_numbers, record_hiding
from petrokit._language.check.context import Context
from petrokit._language.check.derivation.constants import coefficient, constant, is_modest, is_weighted_mix
from petrokit._language.check.derivation.number import (
    Combination,
    Number,
    Reading,
    Step,
    Term,
    bare,
    like,
)
from petrokit._language.check.derivation.quantities import declared_by, is_depth, uncustomary
from petrokit._language.check.rules.rule import BareDepth, Meeting, Target, review
from petrokit._language.check.values import described
from petrokit._language.check.working_units import METRE
from petrokit._language.errors import Fault, Fix, one_of
from petrokit._language.run.program import Node
from petrokit._units.spellings import difference_of
from petrokit._units.unit import PURE, Unit


def common_unit(
    context: Context, terms: Sequence[Term], verb: str, signs: Sequence[int] = (), is_limit: bool = False
) -> tuple[list[Node], Number]:
    """Each term's numbers in one unit, and a result in it whose node is the caller's to set.

    `verb` is add, compare, choose (between branches) or mix. `signs` are those of a sum.
    """
    has_zero = any(term.number.unit.offset or term.number.unit.is_temperature for term in terms)
    # 0 and NULL fit any unit, but for a 0 on a scale that has a zero of its own.
    places = [n for n, (t, _) in enumerate(terms) if not t.is_free or (has_zero and t.node.equals(0))]
    nodes = [term.number.node for term in terms]
    if not places:
        return nodes, like(terms[0], Step.SAME)
    meeting = Meeting([terms[n] for n in places], verb, tuple(signs[n] for n in places if signs), is_limit)
    review(context, meeting)
    found, result = _reconciled(context, meeting)
    for place, node in zip(places, found, strict=True):
        nodes[place] = node
    return nodes, result


def _is_loose(term: Term) -> bool:
    """Whether a unit could hide in it."""
    number = term.number
    return number.is_bare or (coefficient(term) is not None and number.reading is not Reading.OFFSET)


def _reconciled(context: Context, meeting: Meeting) -> tuple[list[Node], Number]:
    """The physical reading if there is one. Otherwise the unit of the firm terms hides in the loose ones."""
    terms = list(meeting.terms)
    lead = min(terms, key=_rank)
    if all(number.is_pure for number, _ in terms):
        return _physical(context, meeting, terms, lead)
    if not any(number.unit.dimensions for number, _ in terms):
        terms = _with_scales_read(terms)
    if all(not n.is_bare and n.unit_holds and n.unit.fits(lead.number.unit) for n, _ in terms):
        return _physical(context, meeting._replace(terms=terms), terms, lead)
    firm = [term for term in terms if not _is_loose(term) and not term.number.is_pure]
    if not firm:
        return _plain(context, meeting._replace(terms=terms))
    calculated = [as_calculated(context, term) for term in terms]
    units = [n.unit for n, _ in calculated if n.unit.fits(firm[0].number.unit) and not n.is_bare]
    if all(unit.same(units[0]) for unit in units):
        terms = calculated
    return _beside_firm_terms(context, meeting._replace(terms=terms))


def _beside_firm_terms(context: Context, meeting: Meeting) -> tuple[list[Node], Number]:
    terms, verb = meeting.terms, meeting.verb
    lead = min((term for term in terms if not _is_loose(term) and not term.number.is_pure), key=_rank)
    unit = lead.number.unit
    joined, hidden = [], []
    for term in terms:
        number = term.number
        if number.unit.fits(unit) and not number.is_bare and not (number.is_empirical and _is_loose(term)):
            joined.append(term)
        elif _is_loose(term) and (not number.unit.dimensions or number.is_empirical):
            hidden.append(term)
        else:
            raise _mismatch(lead, term, verb)
    nodes, result = _physical(context, meeting, joined, lead)
    by_term = dict(zip(joined, nodes, strict=True))
    is_cut_off = verb == "compare" and is_depth(lead.number) and uncustomary(lead)
    if is_cut_off and all(number.is_pure for number, _ in hidden):
        for term in hidden:
            context.bare_depths.append(term.span)
            review(context, BareDepth(lead, term, meeting.is_limit))
            record_hiding(context, term, context.depth_unit)
            by_term[term] = context.converted(term.number.node, context.depth_unit, METRE)
        return [by_term[term] for term in terms], result
    is_mixed_up = result.is_empirical and not result.unit_holds
    result = for_bare_numbers(context, Term(result, lead.span), hidden, verb).number
    for term in hidden:
        plain = for_bare_numbers(context, term)
        record_hiding(context, plain, unit)
        by_term[term] = plain.number.node
    reading = Reading.EMPIRICAL if is_mixed_up else Reading.OFFSET
    return [by_term[term] for term in terms], result.replace(reading=reading)


def _with_scales_read(terms: list[Term]) -> list[Term]:
    """Among %, ppm and fractions all dimensions agree, so only a coefficient can show an empirical line."""
    is_mix = is_weighted_mix(terms)
    return [
        Term(number.replace(reading=Reading.EMPIRICAL), span)
        if number.reading is Reading.PHYSICAL
        and (is_mix or (number.is_pure and coefficient(Term(number, span))))
        else Term(number, span)
        for number, span in terms
    ]


def _rank(term: Term) -> tuple[bool, ...]:
    """Which term's unit the others take: a known one before one that a constant brought."""
    number = term.number
    may_convert = not is_modest(constant(number))
    return (
        number.is_bare,
        may_convert,
        not declared_by(number),
        bool(uncustomary(term)),
        number.node.is_constant,
    )


def _physical(
    context: Context, meeting: Meeting, joined: Sequence[Term], lead: Term
) -> tuple[list[Node], Number]:
    """The `joined` terms, converted to the unit of the lead."""
    unit = lead.number.unit
    for number, span in joined:
        if not number.unit.same(unit) and not number.unit_holds:
            raise Fault(
                span,
                "This adds curves that are in different units, in a line whose bare numbers hide units.",
                "Give the numbers their units, or take each curve as a pure number: (X in [unit]).",
            )
    nodes = [converted(context, term, Target(unit, "sum")) for term in joined]
    readings = {number.reading for number, _ in joined}
    order = (Reading.EMPIRICAL, Reading.OFFSET, Reading.PHYSICAL, Reading.BARE)
    origin = Combination(
        tuple(meeting.terms), verb=meeting.verb, joined=tuple(joined), lead=lead, signs=tuple(meeting.signs)
    )
    return nodes, Number(nodes[0], unit, origin, next(reading for reading in order if reading in readings))


def _plain(context: Context, meeting: Meeting) -> tuple[list[Node], Number]:
    """Every term with a unit has a coefficient to hide it in, so the line is plain arithmetic."""
    bare_terms = [term for term in meeting.terms if term.number.is_bare]
    terms = [for_bare_numbers(context, term, bare_terms) for term in meeting.terms]
    units = [number.unit for number, _ in terms if not number.is_bare]
    unit = units[0] if all(other.same(units[0]) for other in units) else PURE
    for term in terms:
        record_hiding(context, term, unit)
    origin = Combination(tuple(terms), verb=meeting.verb, signs=tuple(meeting.signs))
    return [number.node for number, _ in terms], Number(terms[0].number.node, unit, origin, Reading.EMPIRICAL)


def _mismatch(lead: Term, other: Term, verb: str) -> Fault:
    first, second = (lead, other) if lead.span.start <= other.span.start else (other, lead)
    span = first.span.to(second.span) if first.span.source is second.span.source else other.span
    parts = [f"{term.span.brief} ({described(term.number).removeprefix('in ')})" for term in (first, second)]
    action = {"add": "add or subtract", "compare": "compare"}.get(verb, "choose between")
    message = f"Cannot {action} {parts[0]} and {parts[1]}."
    if lead.number.unit.dimensions == other.number.unit.dimensions:
        reason = "One is a temperature (degC, degF, K) and the other a difference (delta_degC, delta_degF)."
        return Fault(span, message, reason)
    fixes: list[str | Fix] = [
        "Check the formula. In an empirical one, each term with a unit needs a coefficient other than 1."
    ]
    quantities = [term for term in (lead, other) if not term.number.is_pure]
    if not any(map(uncustomary, quantities)):
        edits = [as_pure(term.span, term.number.unit) for term in quantities]
        fixes.append(Fix("Or take the numbers as they stand:", [edits]))
    if (factor := coefficient(other)) is not None:
        lacking = (lead.number.unit / other.number.unit) ** (1 / factor.power)
        options = one_of([f"[{unit}]" for unit in units_of_kind(lacking)])
        fixes.append(f"If {factor.span.brief} stands for a quantity, give it its unit: {options}")
    return Fault(span, message, *fixes)


def add(context: Context, terms: Sequence[Term], operators: Sequence[str]) -> Number:
    signs = [1 if operator == "+" else -1 for operator in operators]
    points = [
        (term, sign) for term, sign in zip(terms, signs, strict=True) if term.number.unit.is_temperature
    ]
    scale = min((term for term, _ in points), key=_rank).number.unit if points else None
    if scale is not None:
        terms = [_from_zero(context, term, scale) for term in terms]
    nodes, result = common_unit(context, terms, "add", signs)
    total = nodes[0]
    for node, sign in zip(nodes[1:], signs[1:], strict=True):
        total = context.compute("add" if sign == 1 else "subtract", total, node)
    if scale is not None:
        surplus = sum(sign for _, sign in points)  # 1 for a temperature, 0 for a difference of two
        if surplus > 1 or (surplus < 0 and not result.is_empirical):
            last = points[-1][0]
            raise Fault(
                last.span,
                "Two temperatures cannot be added."
                if surplus > 1
                else "A temperature can only be taken from another.",
                "Write a difference in [delta_degC] or [delta_degF].",
                "Or take each as a pure number: (T in [degC]), (T in [degF]) or (T in [K])",
            )
        if surplus == 1:
            total = context.converted(total, result.unit, difference_of(scale))
            result = result.replace(unit=scale)
    return with_node(result, total)


def _from_zero(context: Context, term: Term, scale: Unit) -> Term:
    """A temperature as its distance from the zero of `scale`."""
    number, span = term
    if not number.unit.is_temperature:
        return term
    node = context.converted(number.node, number.unit, scale)
    return Term(like(term, Step.SAME, node=node, unit=difference_of(scale)), span)


def with_node(number: Number, node: Node) -> Number:
    """The number with its final node. A bare one that comes to 0 or null then fits any unit."""
    is_free = number.is_free or (number.is_bare and bare(node, number.origin).is_free)
    return number.replace(node=node, is_free=is_free)
