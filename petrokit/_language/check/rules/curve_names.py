"""One curve taken for another. A name that the well lacks finds the best of its family, which may mislead."""

from itertools import combinations

from petrokit._language.check.context import Context
from petrokit._language.check.derivation.number import Input, Number, trait
from petrokit._language.check.derivation.quantities import multiplicands
from petrokit._language.check.derivation.shares import is_trade_kind
from petrokit._language.check.rules.rule import FoundByFamily, Line, Meeting, Multiplied, rule
from petrokit._units.families import built_in_family


@rule(FoundByFamily, "warns", "PHIE = PHIE*0.5; BVW = PHI*SW")
def old_curve_after_reassignment(context: Context, place: FoundByFamily) -> None:
    name, family = place.name, built_in_family(place.name.name)
    for made in place.computed:
        if made.upper() == place.mnemonic.upper() or (family and built_in_family(made) is family):
            context.doubt(
                name.span,
                f"{name.name} is the well's own {place.mnemonic}, not the {made} that this script has made.",
                f"For the new one, write {made}",
                f"For the well's, start with: let {name.name} = {place.mnemonic}",
            )
            return


@trait
def _one_curve(number: Number) -> Input | None:
    """The well's curve, where the number is a function of just one."""
    if isinstance(number.origin, Input):
        return number.origin if number.origin.mnemonic and not number.origin.is_depth else None
    varying = [part for part, _ in number.origin.parts if not part.is_bare]
    return _one_curve(varying[0]) if len(varying) == 1 else None


@rule(Meeting, "warns", "SEPARATION = ILD - LLD")
@rule(Multiplied, "warns", "RATIO = ILD/LLD")
def two_names_for_one_curve(context: Context, place: Meeting | Multiplied) -> None:
    terms = place.terms if isinstance(place, Meeting) else place.term.number.origin.parts
    first: dict[str, Input] = {}
    for curve in filter(None, (_one_curve(number) for number, _ in terms)):
        other = first.setdefault(curve.mnemonic, curve)
        names = [found.span.text.strip('"') for found in (other, curve)]
        if names[0].upper() != names[1].upper() and all(built_in_family(name) for name in names):
            context.doubt(
                curve.span,
                f"{names[0]} and {names[1]} are both the well's {curve.mnemonic}, the best of their family.",
                f"If they are one, use one name. If not, give --map {names[1]}=MNEMONIC",
            )


@rule(Line, "warns", "VPVS = VP/DTS")
def divided_by_its_own_inverse(context: Context, place: Line) -> None:
    """A velocity over a slowness, or a resistivity over a conductivity, is one curve taken for the other."""
    found = [(term, power) for term, power in multiplicands(place.term) if term.number.unit.dimensions]
    if is_trade_kind(place.term.number.unit) and all(power == round(power) for _, power in found):
        return
    for (first, one), (second, other) in combinations(found, 2):
        if one == -other and not (first.number.unit * second.number.unit).dimensions:
            names = f"{first.span.brief} ({first.number.unit}) and {second.span.brief} ({second.number.unit})"
            message = f"{names} are each the other's inverse in kind, so their ratio is no pure number."
            context.doubt(place.term.span, message, "Multiply them instead, or use two curves of one kind")
            return
