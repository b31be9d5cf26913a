"""What a name means: one that the script defined, a curve, a table, or the best curve of its family."""

from collections.abc import Mapping
from typing import NamedTuple

from petrokit._base.errors import PetrokitError, collect_warnings
from petrokit._base.names import did_you_mean, listing
from petrokit._language.check.arithmetic import logic
from petrokit._language.check.arithmetic.conversion import entered
from petrokit._language.check.context import Context, Use
from petrokit._language.check.derivation.number import By, Input, Number, Step, Term, like, stated
from petrokit._language.check.functions.by_sample import pi
from petrokit._language.check.rules.rule import FoundByFamily, review
from petrokit._language.check.values import Flag, Held, Unknown, Value, described
from petrokit._language.check.working_units import METRE, curve_unit
from petrokit._language.errors import Fault, Source, Span
from petrokit._language.parse import tree
from petrokit._language.run import boundary
from petrokit._language.run.program import Grid, Node
from petrokit._models.signature import Kind
from petrokit._objects.curve import Curve, certain_unit
from petrokit._objects.family_lookup import as_called, likely_curves
from petrokit._objects.survey import Survey
from petrokit._objects.table import Table
from petrokit._objects.thickness import NO_PATH
from petrokit._objects.vertical_depth import SIGN_REVERSED
from petrokit._units.families import Family, built_in_family, family_of
from petrokit._units.spellings import customary_unit, parse_unit
from petrokit._units.unit import LENGTH, Unit

DEPTH_NAMES = ("DEPTH", "DEPT", "MD", "TDEP", "TVD", "TVDSS")


class Binding(NamedTuple):
    """A name that the script defined."""

    spelling: str
    kind: str
    value: Value
    span: Span
    history: frozenset[Use] = frozenset()
    unit: Unit | None = None  # one written on the left holds for later assignments too


class Names:
    def __init__(self, context: Context, mapping: Mapping[str, str]) -> None:
        self.context = context
        self.defined: dict[str, Binding] = {}
        self.declared: dict[tuple[Source, str], tree.Input] = {}
        self.inputs: dict[str, str] = {}  # name in the script: what the well gave for it
        self.needs: dict[str, str] = {}  # with no well: name, and the kind of thing that it must be
        self.read: list[tuple[str, str, Span]] = []  # each parameter read, by which target, and where
        self.used: set[str] = set()
        self._mapping = {name.upper(): mnemonic for name, mnemonic in mapping.items()}

    def value(self, name: tree.Name, *, is_optional: bool = False) -> Value | None:
        """None only where `is_optional` and nothing has the name."""
        context, key = self.context, name.name.upper()
        found: Value | None
        self.used.add(key)
        if (binding := self.defined.get(key)) is not None:
            found = logic.resolved(context, binding.value)
            if binding.kind == "output":  # it has its own equations to show
                context.uses.update(use for use in binding.history if use.kind != "equation")
                context.uses.add(Use("input", binding.spelling, binding.spelling))
            else:
                context.uses.update(binding.history)
            if binding.kind == "param" and context.zones is None:
                self.read.append((key, context.subject, name.span))
            if isinstance(found, Number):
                found = like(Term(found, binding.span), Step.NAMED)
        else:
            found = self._constant(name) or self._from_well(name, is_optional)
        if isinstance(found, Number):
            found = self._as_declared(name, found)
            if found.unit.symbol:
                context.fed[name.span.brief] = found.unit.symbol
        return found

    def _constant(self, name: tree.Name) -> Value | None:
        context, key = self.context, name.name.upper()
        if name.span.text.startswith('"'):
            return None
        if key in ("TRUE", "FALSE"):
            return Flag(context.program.constant(key == "TRUE"), context.program.constant(key == "FALSE"))
        if key == "PI" and (context.well is None or key not in context.well.curves):
            return pi(context)
        return logic.null(context) if key == "NULL" else None

    def _from_well(self, name: tree.Name, is_optional: bool) -> Value | None:
        context, key = self.context, name.name.upper()
        well, step = context.well, context.program.step
        if well is None:
            return None if is_optional else self.supposed(name, "")
        mnemonic = self._mapping.get(key, name.name)
        table = next((known for known in well.tables if known.upper() == mnemonic.upper()), None)
        if table is not None and mnemonic not in well.curves:
            return self.table(table)
        if mnemonic not in well:
            if key == "SURVEY" and well.survey is not None:
                return Held(step(boundary.well_survey, Grid.OTHER), Kind.OBJECT, (Survey,))
            if is_optional:
                return None
            raise self._missing(name)
        if key == "TVDSS" and key in well.curves and (well.survey is None or well.survey.datum is None):
            mnemonic = key if well.curves[key].description == SIGN_REVERSED else mnemonic  # if it was mapped
            is_vertical = False
        else:
            is_vertical = mnemonic.upper() in ("TVD", "TVDSS") and well.survey is not None
        with collect_warnings() as assumed:  # kept with the program, which later wells may reuse
            curve = well.depth if is_vertical else well[mnemonic]
        context.warnings += assumed
        found = mnemonic.upper() if is_vertical else curve.name
        self.inputs.setdefault(next((n for n in self.inputs if n.upper() == key), name.name), found)
        context.uses.add(Use("input", name.name.upper() if key == found.upper() else name.name, found))
        if found.upper() != mnemonic.upper() and key not in DEPTH_NAMES:
            made = [other for other in self.defined.values() if _is_computed_curve(other)]
            review(context, FoundByFamily(name, found, [other.spelling for other in made]))
        if curve.is_text:
            return Held(step(boundary.well_curve, Grid.OTHER, using=(found,)), Kind.TEXT)
        node = step(boundary.curve_values, Grid.LOG if curve.values.ndim == 1 else Grid.OTHER, using=(found,))
        is_depth = key in DEPTH_NAMES or found == well.depth.name
        return self.curve(as_called(curve, name.name), node, name.span, is_depth, found)

    def require_table(self, name: tree.Name) -> None:
        if self.value(name, is_optional=True) is None:
            assert self.context.well is not None
            known = [*self.context.well.tables, *(binding.spelling for binding in self.defined.values())]
            message = f"There is no table or result called {name.name}.{did_you_mean(name.name, known)}"
            raise Fault(
                name.span, message, f"Give --table {name.name}=FILE, or tables= when reading in Python."
            )

    def table(self, name: str) -> Held:
        assert self.context.well is not None
        self.context.uses.add(Use("input", name, name))
        node = self.context.program.step(boundary.well_table, Grid.OTHER, using=(name,))
        return Held(node, Kind.OBJECT, (Table,), self.context.well.tables[name])

    def curve(self, curve: Curve, node: Node, span: Span, is_depth: bool, mnemonic: str = "") -> Number:
        """A curve's numbers, in its family's working unit."""
        try:
            unit = certain_unit(curve)
        except PetrokitError as error:
            raise Fault(span, str(error)) from None
        if curve.description == SIGN_REVERSED:
            self.context.notes.append(
                f"{span.brief} is an elevation in its file, and enters {SIGN_REVERSED}."
            )
        if is_depth and unit.dimensions == LENGTH:
            return entered(self.context, node, unit, Input(span=span, is_depth=True, along_hole=True), METRE)
        family = curve.family if curve.family and parse_unit(curve.family.unit).fits(unit) else None
        working = _entry_unit(family, unit)
        is_declared = (span.source, span.brief.upper()) in self.declared
        if family and not working.same(parse_unit(family.unit)) and not is_declared:
            self.context.warnings.append(
                f"{span.brief} enters in {working}, as it would without its added family, which works in "
                f"{family.unit}. Say which you mean: input {span.brief} [{family.unit}] or "
                f"input {span.brief} [{working}]."
            )
        return entered(self.context, node, unit, Input(span=span, mnemonic=mnemonic), working).replace(
            family=family
        )

    def supposed(self, name: tree.Name, remark: str) -> Value:
        """With no well: what the name would be in any well that has it."""
        key, family = name.name.upper(), built_in_family(name.name)
        self.needs.setdefault(
            name.name, (f"{family.name} [{family.unit}]" if family else "curve or table") + remark
        )
        declared = self.declared.get((name.span.source, key))
        if family is None and declared is None:
            return Unknown()
        unit = parse_unit(family.unit) if family else None
        if declared is not None and (unit is None or not unit.fits(self.context.unit(declared.unit, unit))):
            unit = self.context.unit(declared.unit, unit)
        assert unit is not None
        grid = Grid.OTHER if family and family.name == "T2 distribution" else Grid.LOG
        node = self.context.program.step(boundary.curve_values, grid, using=(key,))
        origin = Input(span=name.span, is_depth=key in DEPTH_NAMES, along_hole=key in DEPTH_NAMES)
        return Number(node, unit, origin, family=family)

    def optional(self, name: tree.Name) -> Value:
        context = self.context
        if context.well is None and name.name.upper() not in self.defined:
            return self.supposed(name, ", optional")
        if (found := self.value(name, is_optional=True)) is not None:
            return found
        well = context.well
        likely = "" if well is None else likely_curves(name.name, well.curves.values(), well.tables)
        context.notes.append(f"The well has no {name.name}, which the script can do without.{likely}")
        node = context.program.step(boundary.no_curve, Grid.LOG)
        if (family := family_of(name.name)) is None:
            return Number(node, is_free=True)
        unit = parse_unit(family.unit)
        return self._as_declared(name, Number(node, unit, Input(span=name.span), family=family))

    def _as_declared(self, name: tree.Name, number: Number) -> Number:
        declared = self.declared.get((name.span.source, name.name.upper()))
        if declared is None or number.is_free:
            return number
        unit = self.context.unit(declared.unit, number.unit)
        if not number.unit.fits(unit):
            fix = f"`input` only converts. To state a file's unit, give --unit {name.name}={unit}."
            raise Fault(
                declared.unit.span,
                f"{name.name} is {described(number)}, which does not convert to {unit}.",
                fix,
            )
        node = number.node if number.is_bare else self.context.converted(number.node, number.unit, unit)
        return stated(Term(number, name.span), node, unit, By.INPUT).replace(family=number.family)

    def _missing(self, name: tree.Name) -> Fault:
        well, key = self.context.well, name.name.upper()
        assert well is not None
        if key in ("TVD", "TVDSS"):
            fix = (
                NO_PATH
                if well.survey is None
                else "Give --datum '25 m', the height of depth zero above sea level."
            )
            if key == "TVDSS" and well.survey is None:
                fix = (
                    "Give --survey FILE and its datum. For a vertical well, write: let TVDSS = DEPTH - 25 [m]"
                )
            return Fault(name.span, f"{key} is not known for {well.name or 'this well'}.", fix)
        family = family_of(name.name)
        known = [
            *(binding.spelling for binding in self.defined.values()),
            *well.curves,
            *well.tables,
            "DEPTH",
        ]
        kind = f", nor any other {family.name} curve" if family else ""
        hint = "" if family else did_you_mean(name.name, [*known, *(n for n in _COMMON if n in well)])
        hint += likely_curves(name.name, well.curves.values(), well.tables)
        joined = next((curve for curve in well.curves if curve.upper().startswith(f"{key}-")), None)
        return Fault(
            name.span,
            f"{well.name or 'The well'} has no curve {name.name}{kind}, and no line above defines it.{hint}",
            *([f'A name with a sign in it goes in double quotes: "{joined}".'] if joined else []),
            *([f"For the hole's own, write {key.lower()}()."] if key in _FUNCTIONS_OF_THE_WELL else []),
            f"The well has: {listing([*well.curves, *well.tables])}.",
            f"To use one of them for it, give --map {name.name}=MNEMONIC.",
        )


_FUNCTIONS_OF_THE_WELL = ("EASTING", "NORTHING", "SAMPLE_THICKNESS")
_COMMON = ("GR", "RHOB", "NPHI", "RT", "DT", "DTS", "CALI", "PEF")


def _is_computed_curve(binding: Binding) -> bool:
    value = binding.value
    return binding.kind in ("output", "let") and isinstance(value, Number) and not value.node.is_constant


def _entry_unit(family: Family | None, unit: Unit) -> Unit:
    """A plugin's family sets the working unit only where no customary one did before it was installed."""
    is_built_in = family is not None and any(map(built_in_family, family.mnemonics))
    if family is None or (not is_built_in and customary_unit(unit) is not None):
        return curve_unit(unit)
    return parse_unit(family.unit)
