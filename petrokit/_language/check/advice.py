"""How to write a unit out. Where the unit is not known, advice lists the candidates and chooses none."""

import re
from collections.abc import Iterable

from petrokit._language.check.derivation.number import Term
from petrokit._language.check.derivation.quantities import written_unit
from petrokit._language.check.working_units import METRE
from petrokit._language.errors import Edit, Fix, Span
from petrokit._units.spellings import candidate_units, parse_unit, usual_units
from petrokit._units.unit import Unit


def _is_one_piece(text: str) -> bool:
    """Whether a unit or `in` can follow the text with no brackets round it."""
    for _ in range(text.count("(")):
        text, found = re.subn(r"\([^()]*\)", "_", text)
        if not found:
            break
    return re.fullmatch(r'-?[\d.]+([eE][-+]?\d+)?|[\w.]+|"[^"]*"', text) is not None


def labelled(span: Span, unit: Unit | str, word: str = "") -> Edit:
    """`20 [kg/m3]`, or with the word "in ", `RHOB in [kg/m3]`."""
    after = f" {word}[{unit}]"
    return Edit(span, "", after) if _is_one_piece(span.text) else Edit(span, "(", ")" + after)


def as_pure(span: Span, unit: Unit) -> Edit:
    """`(TVD in [ft])`, which can stand wherever the span does."""
    edit = labelled(span, unit, "in ")
    return Edit(span, "(" + edit.before, edit.after + ")")


def input_line(name: Span, unit: Unit | str) -> Edit:
    return Edit(Span(name.source, 0, 0), f"input {name.text} [{unit}]\n", "")


def units_of_kind(unit: Unit, commonest: bool = False) -> list[Unit]:
    """Those that a formula may be written for. `commonest` leaves out ft/h for a velocity, and the like."""
    if lists := candidate_units(unit):
        return lists[0] if commonest else [option for options in lists for option in options]
    if (power := dict(unit.factors).get("m")) and not usual_units(unit):
        return [unit, unit / METRE**power * parse_unit("ft") ** power]
    # An area is no permeability, though their dimensions agree.
    return [other for other in usual_units(unit) if 1e-4 < other.scale / unit.scale < 1e4] or [unit]


def candidates(term: Term) -> list[Unit]:
    found = units_of_kind(term.number.unit, commonest=term.number.family is not None)
    written = written_unit(term.number)
    is_new = written is not None and written.fits(found[0]) and not any(map(written.same, found))
    return [*found, written] if written and is_new else found


def say_which_unit(term: Term, units: Iterable[Unit] | None = None) -> Fix:
    """An `input` line for a name, and `in` for anything else."""
    span, options = term.span, list(units or candidates(term))
    if span.text.isidentifier():
        return Fix("Say which unit the formula is written for:", [[input_line(span, u)] for u in options])
    return take_as_pure(term, options)


def take_as_pure(term: Term, units: Iterable[Unit] | None = None, word: str = "Take") -> Fix:
    options = [[as_pure(term.span, unit)] for unit in units or candidates(term)]
    return Fix(f"{word} it as a pure number in the formula's unit:", options)


def give_unit(words: str, span: Span, units: Iterable[Unit | str]) -> Fix:
    return Fix(words, [[labelled(span, unit)] for unit in units])
