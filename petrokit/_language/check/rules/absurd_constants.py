"""A constant that is absurd for the curve beside it, but would fit in another of the trade's units."""

import functools
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from petrokit._language.check.advice import give_unit, input_line, units_of_kind
from petrokit._language.check.context import Context, RunCheck
from petrokit._language.check.derivation.constants import (
    bare_values,
    coefficient,
    constant,
)
from petrokit._language.check.derivation.moved_by_hand import (
    rescaled_under_a_family_name,
)
from petrokit._language.check.derivation.number import Combination, Product, Term
from petrokit._language.check.derivation.quantities import (
    authors_unit,
    family_behind,
    multiplicands,
    sizes_in,
    source,
)
from petrokit._language.check.rules.rule import Arguments, BareDepth, Meeting, Multiplied, rule
from petrokit._language.check.working_units import METRE
from petrokit._language.errors import Fix, Span
from petrokit._language.run.frame import Frame
from petrokit._units.families import Family
from petrokit._units.spellings import parse_unit, usual_units
from petrokit._units.unit import Unit


class Log(NamedTuple):
    """A curve of a known family, in the unit that bare numbers meet it in."""

    term: Term
    family: Family
    unit: Unit
    is_as_read: bool  # not weighted, nor less another
    takes_input: bool = True  # whether an `input` line would change that unit


def _log_in(term: Term) -> Log | None:
    match multiplicands(term):
        case [(curve, 1)] if 0.5 <= abs(constant(term.number)) <= 2:
            family, unit = family_behind(curve.number), authors_unit(curve.number)
            if rescaled_under_a_family_name(curve.number):
                return None
            if family and unit and unit.dimensions and unit.fits(parse_unit(family.unit)):
                is_as_read = (
                    source(term.number) is source(curve.number) and source(curve.number).family is family
                )
                return Log(curve, family, unit, is_as_read)
    return None


def _units_that_fit(log: Log, size: float, is_a_reading: bool, is_difference: bool = False) -> Iterator[Unit]:
    """The units in which `size` suits the log, if it does not in the log's own.

    A constant that `is_a_reading`, as a cut-off is, can be too small. One that is added is so only if it is
    lost beside the log.
    """
    working = parse_unit(log.family.unit)
    low, high = log.family.plausible
    if is_difference and not log.family.log:
        high = min(high, 2 * abs(log.family.scale[1] - log.family.scale[0]))
    own = log.unit.convert(abs(size), working)
    if own > high:
        low = 0.003 * high  # or anything would fit in a small enough unit
    elif own < 0.01 * low and not is_a_reading:
        low = 0.2 * low
    elif own >= low or not is_a_reading:
        return
    guesses = [parse_unit(symbol) for symbol in log.family.guesses]
    for unit in guesses if len(guesses) > 1 else usual_units(working):
        if low <= unit.convert(abs(size), working) <= high:
            yield unit


def _doubt(context: Context, log: Log, number: Term, is_a_reading: bool, is_difference: bool = False) -> None:
    factor = coefficient(number)
    for size in (
        sizes_in(number) if factor and not log.unit.is_temperature and not context.is_doubted() else ()
    ):
        units = list(_units_that_fit(log, size, is_a_reading and number.number.is_bare, is_difference))
        if factor and units and (number.number.is_bare or abs(size) > 1):
            name = log.term.span
            message = (
                f"{name.brief} enters in [{log.unit}], "
                f"and {abs(size):g} does not suit a {log.family.name} in that unit."
            )
            fixes = [give_unit("Give it its unit:", factor.span, [*units, log.unit])]
            if log.takes_input and name.text.isidentifier():
                fixes.append(Fix("Or, for the whole formula:", [[input_line(name, unit)] for unit in units]))
            context.doubt(factor.span, message, *fixes)
            return


@rule(Meeting, "warns", "COAL = RHOB < 1900")
def beside_a_curve(context: Context, place: Meeting) -> None:
    for term in place.terms:
        if (log := _log_in(term)) is not None:
            origin = source(term.number).origin
            is_difference = (
                isinstance(origin, Combination) and len(origin.joined) > 1 and sum(origin.signs) == 0
            )
            for other in place.terms:
                if other.number.is_pure:
                    _doubt(context, log, other, place.verb == "compare" and log.is_as_read, is_difference)
            return


@rule(Multiplied, "warns", "PHID = (2.65 - RHOB)/(2.65 - 1000)")
def end_point_of_an_index(context: Context, place: Multiplied) -> None:
    """In (DT - a)/(b - a), b never meets DT, but it is a slowness as much as a is."""
    if not isinstance(place.term.number.origin, Product):
        return
    sums = [
        term for term in place.term.number.origin.parts if isinstance(source(term.number).origin, Combination)
    ]
    for above in sums[:4]:
        parts = source(above.number).origin.parts
        log = next(filter(None, map(_log_in, parts)), None)
        shared = {size for part, _ in parts for size in bare_values(part)}
        for below in sums[:4] if log else ():
            ends = source(below.number).origin.parts
            if log and below is not above and any(shared.intersection(bare_values(end)) for end, _ in ends):
                for end in ends:
                    _doubt(context, log, end, is_a_reading=False)


@rule(Arguments, "warns", "PHIS = porosity_wyllie(DT, 182, 620)")
def argument_beside_a_curve(context: Context, place: Arguments) -> None:
    """A model's bare argument is in the unit that the model declares, whatever `input` says of the curve."""
    for term, unit in place.given:
        if (log := _log_in(term)) is not None and log.unit.fits(unit):
            for other, its_unit in place.given:
                if other.number.is_bare and its_unit.same(unit):
                    _doubt(context, log._replace(unit=unit, takes_input=False), other, is_a_reading=False)
            return


@rule(BareDepth, "warns", "X = DEPTH > 3281")
def depth_cut_off(context: Context, place: BareDepth) -> None:
    """The number is taken in the well's unit. Only the well can show that the other was not meant."""
    check = functools.partial(_doubtful_cut_off, place.cut_off.span, context.depth_unit, place.is_limit)
    context.run_checks.append(RunCheck((place.depth.number.node, place.cut_off.number.node), check))


def _doubtful_cut_off(span: Span, unit: Unit, is_limit: bool, frame: Frame, depths: Any, given: Any) -> str:
    depths, cut_offs = (np.atleast_1d(getattr(value, "values", value)) for value in (depths, given))
    depths, cut_offs = depths[~np.isnan(depths)], cut_offs[~np.isnan(cut_offs)]
    if not depths.size or not cut_offs.size:
        return ""
    top, base = depths.min(), depths.max()
    units = [unit, *(other for other in units_of_kind(METRE) if not other.same(unit))]
    for cut_off in (cut_offs.min(), cut_offs.max()):
        own, *others = (option.convert(cut_off, METRE) for option in units)
        sides = {int(place > base) - int(place < top) for place in (own, *others)}  # -1 above, 1 below
        is_near = top - 0.1 * abs(top) <= own <= base + 0.1 * abs(base)
        is_settled = is_near and not any(top <= place <= base for place in others)
        # A test then gives the same in either unit, but a limit may itself be the result.
        is_harmless = not is_limit and (sides == {-1} or (sides == {1} and own < 1.5 * base))
        if not is_settled and not is_harmless:
            ends = " to ".join(f"{METRE.convert(end, unit):.6g}" for end in (top, base))
            fix = give_unit("Write", span, units_of_kind(METRE))
            taken = f"{span.brief} has no unit, and is taken to be in {unit}."
            return f"{span.place}: {taken} The depths run from {ends} {unit}. {fix}."
    return ""
