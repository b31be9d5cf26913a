"""Values for a script's parameters that come from outside it: --set, a table, or a zone."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pint

from petrokit._base.errors import PetrokitError
from petrokit._language.check.advice import give_unit, units_of_kind
from petrokit._language.check.arithmetic.conversion import entered, settle
from petrokit._language.check.context import Context
from petrokit._language.check.derivation.constants import constant
from petrokit._language.check.derivation.number import Input, Number, Step, Term, like
from petrokit._language.check.derivation.quantities import written_unit
from petrokit._language.check.expressions import Expressions
from petrokit._language.check.rules.rule import Target
from petrokit._language.check.values import Flag, Held, Value, described
from petrokit._language.check.working_units import has_customary_unit
from petrokit._language.errors import Fault, Source, Span
from petrokit._language.parse.parser import parse_value
from petrokit._language.run import boundary
from petrokit._language.run.program import Grid
from petrokit._models.signature import Kind
from petrokit._objects.curve import Curve, certain_unit
from petrokit._units.quantity import unit_of
from petrokit._units.spellings import known_unit, parse_unit

_NUMBER_THEN_WORDS = re.compile(r"\s*([-+]?[0-9.]+(?:[eE][-+]?[0-9]+)?)\s*([^\s\d*/+^\[(-].*|1/.*)")


def as_text(given: Any) -> str | None:
    """The value as the language writes it, or None for an array or an object."""
    if isinstance(given, str):
        match = _NUMBER_THEN_WORDS.fullmatch(given)
        return f"{match[1]} [{match[2].strip()}]" if match and known_unit(match[2]) else given
    if isinstance(given, bool | np.bool_):
        return "TRUE" if given else "FALSE"
    if isinstance(given, list | tuple):
        items = [as_text(item) for item in given]
        return None if None in items else "{" + ", ".join(map(str, items)) + "}"
    size = given.magnitude if isinstance(given, pint.Quantity) else given
    if given is None or (isinstance(size, int | float | np.number) and np.isnan(size)):
        return "NULL"
    if not isinstance(size, int | float | np.number):
        return None
    unit = unit_of(given).symbol if isinstance(given, pint.Quantity) else ""
    return repr(float(size)).removesuffix(".0") + (f" [{unit}]" if unit else "")


def saved_file(given: Any) -> Path | None:
    """The file of a saved fit, where that is what is given."""
    is_file = isinstance(given, Path) or (isinstance(given, str) and given.lower().endswith(".pk"))
    return Path(given) if is_file else None


def override_value(
    expressions: Expressions, origin: str, name: str, given: Any, is_text: bool, load: Callable[[Path], Any]
) -> tuple[Value, Span]:
    context, text = expressions.context, as_text(given)
    label = f"{name} = {text if text is not None else type(given).__name__}"
    whole = Span(Source(origin, label), len(name) + 3, len(label))
    try:
        if file := saved_file(given):
            given, text = load(file), None
        if text is None:
            return _python_value(context, given, name, whole), whole
    except PetrokitError as error:
        raise Fault(whole, str(error)) from None
    if is_text and isinstance(given, str) and not given.lstrip().startswith("'"):
        return Held(context.program.constant(given.strip()), Kind.TEXT), whole
    expression = parse_value(origin, name, text)
    return expressions.value(expression), expression.span


def _python_value(context: Context, given: Any, name: str, span: Span) -> Value:
    node = context.program.constant(given)
    if isinstance(given, np.ndarray):
        raise PetrokitError("An array needs its unit. Give pk.Q(values, unit), or a Curve.")
    if not isinstance(given, Curve | pint.Quantity):
        return Held(node, Kind.OBJECT, (type(given),))
    unit = certain_unit(given) if isinstance(given, Curve) else unit_of(given)
    numbers = context.program.step(boundary.measure, Grid.OTHER, node, using=(unit, name))
    return entered(context, numbers, unit, Input(span=span))


def guard_bare(name: str, value: Value, span: Span, default: Value | None) -> None:
    """950 in place of 900 [kg/m3] is not 950 g/cm3."""
    if isinstance(value, Number) and value.is_bare and not value.is_free and isinstance(default, Number):
        written = written_unit(default)
        if written is not None and not (has_customary_unit(written) and written.same(default.unit)):
            others = units_of_kind(written, commonest=True) if written.dimensions else [default.unit]
            message = f"{name} was given in {written}, and this number has no unit."
            raise Fault(span, message, give_unit("Write its unit:", span, dict.fromkeys([written, *others])))


def _is_customary_like(default: Number, value: Number) -> bool:
    """Whether a bare default is in the customary unit: 2.65 for 2700 [kg/m3], but not 10 for 10 [ppg]."""
    unit, size = written_unit(value), constant(default)
    if not (
        unit and value.node.is_constant and has_customary_unit(value.unit) and size * value.node.value > 0
    ):
        return False
    own, written = float(value.node.value), value.unit.convert(float(value.node.value), unit)
    return bool(abs(np.log(own / size)) < abs(np.log(written / size)) / 2)


def like_default(context: Context, name: str, value: Value, span: Span, default: Value | None) -> Value:
    """An override in its default's unit, so that the script reads the same with either."""
    if isinstance(default, Number) and isinstance(value, Number):
        if default.is_bare and _is_customary_like(default, value):
            return like(Term(value, span), Step.SETTLED)
        if default.is_bare or default.is_free or value.is_free or not default.unit.symbol:
            return value
        if default.unit.symbol == "ppm" and value.unit.fits(parse_unit("g/L")):
            return value  # a concentration by volume, which the model that takes it converts or refuses
        node = settle(context, Term(value, span), Target(default.unit, "argument", name))
        return like(Term(default, span), Step.OVERRIDDEN, node=node)
    kinds = (Number, Flag)
    if (
        isinstance(default, kinds)
        and isinstance(value, Held)
        and not (isinstance(default, Number) and default.is_free)
    ):
        raise Fault(span, f"{name} takes a number, but this is {described(value)}.")
    return value
