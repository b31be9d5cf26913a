"""Builds the tree of one clause as lark reduces it."""

import math
from typing import Any, NamedTuple

from lark import Token, Transformer

from petrokit._language.errors import Fault, Source, Span
from petrokit._language.parse import tree

_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_PLAIN_DIGITS = str.maketrans(_SUPERSCRIPTS + "⁻", "0123456789-")
_SAME = {
    "−": "-",
    "–": "-",
    "×": "*",
    "·": "*",
    "÷": "/",
    "==": "=",
    "!=": "<>",
    "≠": "<>",
    "≤": "<=",
    "≥": ">=",
}


class Edge(NamedTuple):
    """A clause that opens, divides or closes an `if`, or closes a zone."""

    span: Span
    word: str
    condition: tree.Expression | None = None


def span_of(token: Token) -> Span:
    source: Any = token.value  # the parser puts the source here, since one builder serves all scripts
    assert isinstance(source, Source)
    return Span(source, token.start_pos or 0, token.end_pos or 0)


def _operator(token: Token) -> str:
    return _SAME.get(token, token.lower())


def _bracket(token: Token) -> tree.Bracket:
    return tree.Bracket(span_of(token), token[1:-1].strip())


def _unquoted(token: Token) -> str:
    if token.type == "TEXT":
        return token[1:-1].replace("''", "'")
    return token[1:-1] if token.type == "QUOTED" else token[:]


def _chain(first: str, parts: list[Any]) -> Any:
    if len(parts) == 1:
        return parts[0]
    operators = (first, *map(_operator, parts[1::2]))
    return tree.Chain(parts[0].span.to(parts[-1].span), operators, tuple(parts[::2]))


def _raised(base: tree.Expression, superscript: Span) -> tree.Binary:
    exponent = tree.Literal(superscript, float(superscript.text[:20].translate(_PLAIN_DIGITS)))
    return tree.Binary(base.span.to(superscript), "^", base, exponent)


def as_power(name: tree.Name) -> tree.Binary | None:
    """PHIE² as a power. The lexer takes it for one name, and only the checker knows whether there is such."""
    stem, (source, start, end) = name.name.rstrip(_SUPERSCRIPTS), name.span
    if not stem or stem == name.name or name.span.text != name.name:
        return None
    return _raised(
        tree.Name(Span(source, start, start + len(stem)), stem), Span(source, start + len(stem), end)
    )


class Builder(Transformer[Token, Any]):
    def name(self, parts: list[Any]) -> tree.Name:
        return tree.Name(span_of(parts[0]), _unquoted(parts[0]))

    zone_name = name

    def number(self, parts: list[Any]) -> tree.Literal:
        value = float(parts[0][:])
        if math.isinf(value):
            raise Fault(span_of(parts[0]), "This number is too large.")
        return tree.Literal(span_of(parts[0]), value)

    def text(self, parts: list[Any]) -> tree.Words:
        return tree.Words(span_of(parts[0]), _unquoted(parts[0]))

    def group(self, parts: list[Any]) -> tree.Group:
        return tree.Group(span_of(parts[0]).to(span_of(parts[2])), parts[1])

    def items(self, parts: list[Any]) -> tree.Items:
        items = tuple(part for part in parts[1:-1] if part is not None)
        return tree.Items(span_of(parts[0]).to(span_of(parts[-1])), items)

    def logic(self, parts: list[Any]) -> Any:
        return _chain(_operator(parts[1]) if parts[1:] else "", parts)

    def sum(self, parts: list[Any]) -> Any:
        return _chain("+", parts)

    def product(self, parts: list[Any]) -> Any:
        for factor in parts[:-1:2]:
            is_root = isinstance(factor, tree.Call) and factor.function.span.text == "√"
            if is_root and not isinstance(factor.arguments[0].value, tree.Group | tree.Literal):
                # Pasting loses the bar that showed how far the root reached.
                rest = factor.arguments[0].value.span.to(parts[-1].span)
                fix = (
                    f"Write √({rest.brief}), or √({factor.arguments[0].value.span.brief}) and then the rest."
                )
                raise Fault(factor.span, "How far does this root reach?", fix)
        return _chain("*", parts)

    def unary(self, parts: list[Any]) -> tree.Expression:
        operator, operand = _operator(parts[0]), parts[1]
        span = span_of(parts[0]).to(operand.span)
        if operator == "-" and isinstance(operand, tree.Literal):
            return tree.Literal(span, -operand.value)
        if operator == "-" and isinstance(operand, tree.Bracketed) and not operand.is_measured:
            number = operand.operand
            if isinstance(number, tree.Literal):  # -5 [degC] is a temperature, not minus one
                return operand._replace(span=span, operand=tree.Literal(span.to(number.span), -number.value))
        return tree.Unary(span, operator, operand)

    def power(self, parts: list[Any]) -> tree.Binary:
        return tree.Binary(parts[0].span.to(parts[1].span), "^", parts[0], parts[1])

    def raised(self, parts: list[Any]) -> tree.Binary:
        return _raised(parts[0], span_of(parts[1]))

    def root(self, parts: list[Any]) -> tree.Call:
        sign = span_of(parts[0])
        return tree.Call(sign.to(parts[1].span), tree.Name(sign, "SQRT"), (tree.Argument(None, parts[1]),))

    def percentage(self, parts: list[Any]) -> tree.Bracketed:
        number, sign = self.number(parts), span_of(parts[1])
        return tree.Bracketed(number.span.to(sign), number, tree.Bracket(sign, "%"), False)

    def comparison(self, parts: list[Any]) -> tree.Binary:
        return tree.Binary(parts[0].span.to(parts[2].span), _operator(parts[1]), parts[0], parts[2])

    def bracketed(self, parts: list[Any]) -> tree.Bracketed:
        bracket = _bracket(parts[-1])
        return tree.Bracketed(parts[0].span.to(bracket.span), parts[0], bracket, len(parts) == 3)

    measured = bracketed

    def field(self, parts: list[Any]) -> tree.Field:
        return tree.Field(parts[0].span.to(parts[1].span), parts[0], parts[1])

    def argument(self, parts: list[Any]) -> tree.Argument:
        label = parts[0]
        return tree.Argument(None if label is None else tree.Name(span_of(label), label[:]), parts[-1])

    def call(self, parts: list[Any]) -> tree.Call:
        function = parts[0]
        if isinstance(function, tree.Field) and isinstance(function.owner, tree.Name):
            function = tree.Name(function.span, f"{function.owner.name}.{function.name.name}")
        if not isinstance(function, tree.Name):
            raise Fault(function.span, "An operator is missing before the bracket.", "To multiply, write *.")
        arguments = tuple(part for part in parts[1:-1] if part is not None)
        return tree.Call(function.span.to(span_of(parts[-1])), function, arguments)

    def output(self, parts: list[Any]) -> tree.Assignment:
        target, unit, _, value = parts
        return tree.Assignment(target.span.to(value.span), "output", target, unit and _bracket(unit), value)

    def assignment(self, parts: list[Any]) -> tree.Assignment:
        made = self.output(parts[1:])
        return made._replace(span=span_of(parts[0]).to(made.span), kind=parts[0].lower())

    def input(self, parts: list[Any]) -> tree.Input:
        return tree.Input(span_of(parts[0]).to(span_of(parts[2])), parts[1], _bracket(parts[2]))

    def function(self, parts: list[Any]) -> tree.Function:
        parameters = tuple(part for part in parts[2:-2] if part is not None)
        return tree.Function(span_of(parts[0]).to(parts[-1].span), parts[1], parameters, parts[-1])

    def use(self, parts: list[Any]) -> tree.Use:
        return tree.Use(span_of(parts[0]).to(span_of(parts[1])), _unquoted(parts[1]))

    def units(self, parts: list[Any]) -> tree.Strict:
        if parts[1].lower() != "strict":
            raise Fault(span_of(parts[1]), "The one form of this statement is `units strict`.")
        return tree.Strict(span_of(parts[0]).to(span_of(parts[1])))

    def zone(self, parts: list[Any]) -> tree.ZoneBlock:
        return tree.ZoneBlock(span_of(parts[0]).to(parts[-1].span), tuple(parts[1:]), [])

    def branch(self, parts: list[Any]) -> Edge:
        return Edge(span_of(parts[0]).to(span_of(parts[2])), parts[0].type.lower(), parts[1])

    def edge(self, parts: list[Any]) -> Edge:
        return Edge(span_of(parts[0]), parts[0].type.lower())
