"""Finds, in any script, which parameters are lines on which curves.

A parameter is a line on a curve that it is compared with, subtracted from, limited by, or passed to a model
beside. One that is subtracted from such a parameter joins it, as the shale line does the clean line in
`(GR - CLEAN)/(SHALE - CLEAN)`.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from petrokit._base.errors import PetrokitError, collect_warnings
from petrokit._language.check.derivation.number import By, Like, Number, Stated, Step
from petrokit._language.check.derivation.quantities import is_depth
from petrokit._language.check.values import Value
from petrokit._language.errors import Span
from petrokit._language.parse import tree
from petrokit._language.run import boundary
from petrokit._language.run.plan import needed_for
from petrokit._language.run.program import Grid
from petrokit._models.registry import REGISTRY
from petrokit._models.signature import Slot
from petrokit._objects.curve import Curve
from petrokit._units.families import family_of
from petrokit._units.spellings import known_unit
from petrokit._units.unit import Unit
from petrokit._workbench.interpretation import Interpretation

_LIMITS = ("MIN", "MAX", "CLIP")
_MOST_COMPARED = 2000  # samples
_LIKENESS = 0.25  # the median misfit, as a share of a curve's spread, within which a step is still that curve


class ParameterLine(NamedTuple):
    """`unit` is the one that the parameter's numbers are in, where it meets this curve."""

    parameter: str
    curve: str
    unit: Unit


class Level(NamedTuple):
    """A parameter that is compared with a depth, as a contact is."""

    parameter: str
    depth: Number


class Operand(NamedTuple):
    number: Number
    parameter: str  # in upper case; empty if it is none
    name: str  # as the script writes it

    @property
    def is_curve(self) -> bool:
        """Or may be one: what a model gives along the hole has its shape only when it runs."""
        return not self.parameter and self.number.node.grid in (Grid.LOG, Grid.OTHER)


class Meetings:
    """Where the script's parameters meet other values."""

    def __init__(self, result: Interpretation) -> None:
        self._result = result
        names = {name for name, binding in result.checked.defined.items() if binding.kind == "param"}
        self._parameters: dict[Span, str] = {
            line.span: line.name.upper() for line in result.checked.lines if line.name.upper() in names
        }
        self.pairs: list[
            tuple[Operand, Operand, Unit | None]
        ] = []  # a parameter, another, and a model's unit
        self.calls: list[dict[str, Operand]] = []  # each model's arguments, by name
        values: dict[int, Value] = {}  # a function's body is checked once for each call, so these change
        for expression, value in result.checked.expressions:
            values[id(expression)] = value
            self._visit(expression, values)

    def _operand(self, expression: tree.Expression, values: dict[int, Value]) -> Operand | None:
        number = inner = values.get(id(expression))
        if not isinstance(number, Number):
            return None
        # A parameter keeps its identity through `let X = CUTOFF`, and as a function's argument.
        while isinstance(inner, Number) and isinstance(origin := inner.origin, Like):
            if origin.step is Step.NAMED and origin.parts[0].span in self._parameters:
                return Operand(number, self._parameters[origin.parts[0].span], expression.span.brief)
            inner = inner.part if origin.step in (Step.NAMED, Step.ASSIGNED) else None
        return Operand(number, "", expression.span.brief.strip('"'))

    def _visit(self, expression: tree.Expression, values: dict[int, Value]) -> None:
        parts: list[tree.Expression] = []
        if isinstance(expression, tree.Binary) and expression.operator != "^":
            parts = [expression.left, expression.right]
        elif isinstance(expression, tree.Chain) and expression.operators == ("+", "-"):
            parts = list(expression.operands)
        elif isinstance(expression, tree.Call) and expression.function.name.upper() in _LIMITS:
            parts = [argument.value for argument in expression.arguments]
        elif isinstance(expression, tree.Call):
            self._visit_call(expression, values)
        operands = [operand for part in parts if (operand := self._operand(part, values))]
        self.pairs += [(a, b, None) for a in operands for b in operands if a.parameter and a is not b]

    def _visit_call(self, call: tree.Call, values: dict[int, Value]) -> None:
        given = {
            slot.name: (slot, operand)
            for slot, expression in _arguments(call)
            if (operand := self._operand(expression, values)) and slot.unit is not None
        }
        if given:
            self.calls.append({name: operand for name, (_, operand) in given.items()})
        curves = [(slot, operand) for slot, operand in given.values() if operand.is_curve]
        for slot, operand in given.values():
            if operand.parameter and (curve := _companion(slot, operand, curves)):
                self.pairs.append((operand, curve, slot.unit))

    def lines(self) -> list[ParameterLine]:
        found: dict[tuple[str, str], ParameterLine] = {}
        curves: dict[int, Curve | None] = {}
        for own, other, slot_unit in self.pairs:
            if other.is_curve and not is_depth(other.number):
                index = other.number.node.index
                if index not in curves:
                    curves[index] = self._curve_behind(other)
                unit = own.number.unit if own.number.unit.symbol else slot_unit or _unit_of(other.number)
                curve = curves[index]
                if curve is not None and _fits(curve, unit) and (slot_unit is None or _may_match(own, curve)):
                    found.setdefault(
                        (own.parameter, curve.name), ParameterLine(own.parameter, curve.name, unit)
                    )
        for own, other, _ in self.pairs:
            for line in [line for line in found.values() if line.parameter == other.parameter]:
                unit = own.number.unit if own.number.unit.symbol else line.unit
                if unit.fits(line.unit):
                    found.setdefault(
                        (own.parameter, line.curve), ParameterLine(own.parameter, line.curve, unit)
                    )
        return [*found.values(), *(line for line in self._on_apparent_curves() if line[:2] not in found)]

    def _on_apparent_curves(self) -> Iterator[ParameterLine]:
        """Rw is picked on the curve of apparent Rw, though no line of a script sets the two side by side."""
        run = self._result.run
        for name in dict.fromkeys(self._parameters.values()):
            family, binding = family_of(name), self._result.checked.defined.get(name)
            if family is not None and binding is not None and isinstance(number := binding.value, Number):
                for curve in (run.well.curves[output] for output in run.outputs):
                    if (
                        curve.family
                        and curve.family.name == f"apparent {family.name}"
                        and _fits(curve, number.unit)
                    ):
                        yield ParameterLine(name, curve.name, number.unit)

    def levels(self) -> list[Level]:
        found = {
            own.parameter: Level(own.parameter, other.number)
            for own, other, _ in reversed(self.pairs)
            if other.is_curve and is_depth(other.number)
            if own.number.unit.fits(other.number.unit) and own.number.node.grid is Grid.SINGLE
        }
        return list(found.values())

    def _curve_behind(self, operand: Operand) -> Curve | None:
        """The output of that name, or else the curve that a step was made from and still runs with."""
        result, unit = self._result, _unit_of(operand.number)
        well = result.run.well
        if operand.name.upper() in map(str.upper, result.run.outputs):
            return well.curves[operand.name]
        sources = set(needed_for([operand.number.node]))
        names = [output.name for output in reversed(result.checked.outputs) if output.node in sources]
        names += [node.settings[0] for node in sources if node.action is boundary.curve_values]
        candidates = [
            well.curves[name] for name in names if name in well.curves and _fits(well.curves[name], unit)
        ]
        values = result.log_of(operand.number) if candidates else None
        if values is None:
            return None
        misfit, curve = min(
            ((_misfit(values, unit, curve), curve) for curve in candidates), key=lambda p: p[0]
        )
        return curve if misfit < _LIKENESS else None


def _arguments(call: tree.Call) -> Iterator[tuple[Slot, tree.Expression]]:
    """A model's arguments with their slots. There are none if the call is to anything else."""
    try:
        with collect_warnings():
            entry = REGISTRY.find(call.function.name)
    except PetrokitError:
        return
    slots = () if entry is None else entry.model._parameters
    by_name = {slot.name.casefold(): slot for slot in slots}
    by_place = iter(() if any(slot.is_variadic for slot in slots) else slots)
    for label, value in call.arguments:
        slot = by_name.get(label.name.casefold()) if label else None
        if slot := slot or next(by_place, None):
            yield slot, value


def _companion(slot: Slot, own: Operand, curves: list[tuple[Slot, Operand]]) -> Operand | None:
    """The curve among a model's arguments that is of one kind with the parameter."""
    assert slot.unit is not None
    alike = [
        (other, curve) for other, curve in curves if other.unit and other.unit.symbol == slot.unit.symbol
    ]
    words = set(slot.name.split("_"))
    for other, curve in alike:  # porosity_cutoff goes with porosity
        if words >= set(other.name.split("_")):
            return curve
    # All fractions have one unit, and so have all pure numbers, so there it is no sign of kind.
    if slot.curve or not slot.unit.symbol or (slot.unit.symbol == "v/v" and len(alike) > 1):
        return None
    family = family_of(own.parameter)
    return next(
        (curve for _, curve in alike if family is None or curve.number.family in (None, family)), None
    )


def _may_match(own: Operand, curve: Curve) -> bool:
    """Rw has the unit of a resistivity log, and is not of its family."""
    family = family_of(own.parameter)
    return family is None or curve.family in (None, family)


def _unit_of(number: Number) -> Unit:
    """`X in [ft]` is a pure number, and its numbers are still feet."""
    origin = number.origin
    return (
        origin.written
        if isinstance(origin, Stated) and origin.by is By.IN and origin.written
        else number.unit
    )


def _fits(curve: Curve, unit: Unit) -> bool:
    own = known_unit(curve.unit)
    return not curve.is_text and curve.values.ndim == 1 and own is not None and own.fits(unit)


def _misfit(values: np.ndarray, unit: Unit, curve: Curve) -> float:
    own = known_unit(curve.unit)
    assert own is not None
    rows = np.flatnonzero(~np.isnan(values + curve.values))
    rows = rows[:: max(1, len(rows) // _MOST_COMPARED)]
    if not rows.size:
        return np.inf
    theirs = own.convert(curve.values[rows], unit)
    low, high = np.quantile(theirs, [0.1, 0.9])
    return float(np.median(np.abs(values[rows] - theirs)) / max(high - low, 1e-12))
