"""Parses a script clause by clause, and nests the clauses into blocks."""

from typing import Any

from lark import Token, UnexpectedToken

from petrokit._language import limits
from petrokit._language.errors import Fault, LimitFault, Source, Span
from petrokit._language.parse import tree
from petrokit._language.parse.build import Edge, span_of
from petrokit._language.parse.parser_tables import lark_parser
from petrokit._language.parse.syntax_errors import explain, one_line_if
from petrokit._language.parse.tokens import clauses


def _clauses(source: Source) -> list[list[Token]]:
    tokens = list(lark_parser().lex(source.text))
    for token in tokens:
        token.value = source
    return list(clauses(tokens))


def _parse_clause(clause: list[Token]) -> Any:
    parser: Any = lark_parser().parse_interactive(start="clause")
    position = 0
    try:
        for token in clause:
            parser.feed_token(token)
            position += 1
        return parser.feed_eof(clause[-1])
    except UnexpectedToken:
        raise explain(clause, position) from None


def _stand_in(clause: list[Token]) -> Any:
    """What keeps a clause that did not parse from causing further errors."""
    kind, span = clause[0].type, span_of(clause[0])
    named = clause[0 if kind == "NAME" or len(clause) == 1 else 1]
    name = tree.Name(span_of(named), named[:])
    if kind in ("IF", "ELSEIF"):
        return Edge(span, kind.lower(), tree.Literal(span, 1))
    if kind in ("ELSE", "END"):
        return Edge(span, kind.lower())
    if kind == "ZONE":
        return tree.ZoneBlock(span, (), [])
    if kind == "FUNCTION":
        return tree.Function(span, name, (), None)
    return tree.Assignment(span, "let", name, None, None) if kind != "INPUT" else None


def parse(source: Source, faults: list[Fault]) -> list[tree.Statement]:
    """The statements of a script. What is wrong is added to `faults`."""
    top: list[tree.Statement] = []
    blocks: list[tree.ZoneBlock | tree.IfBlock] = []
    found = _clauses(source)
    if len(found) > limits.STATEMENTS:
        span = span_of(found[limits.STATEMENTS][0])
        raise LimitFault(span, f"A script may have at most {limits.STATEMENTS:,} statements.")
    explained = 0  # the text before this has an error that says what to write for all its line
    for clause in found:
        if span_of(clause[0]).start < explained:
            continue
        try:
            parsed = _parse_clause(clause)
        except Fault as fault:
            whole_line = one_line_if(clause)
            explained = whole_line.span.end if whole_line else explained
            faults.append(whole_line or fault)
            parsed = _stand_in(clause)
        if isinstance(parsed, Edge) and parsed.word != "if":
            _divide(parsed, blocks, faults)
        elif parsed is not None:
            if isinstance(parsed, Edge):
                parsed = tree.IfBlock(parsed.span, [tree.Branch(parsed.span, parsed.condition, [])])
            inner = blocks[-1] if blocks else None
            body = inner.branches[-1] if isinstance(inner, tree.IfBlock) else inner
            (top if body is None else body.body).append(parsed)
            if isinstance(parsed, tree.ZoneBlock | tree.IfBlock):
                blocks.append(parsed)
            if len(blocks) > limits.NESTING:
                raise LimitFault(parsed.span, f"Blocks may nest at most {limits.NESTING} deep.")
    faults += [Fault(block.span, "This block has no `end`.", *_how_to_close(block)) for block in blocks]
    return top


def _how_to_close(block: tree.ZoneBlock | tree.IfBlock) -> list[str]:
    if not isinstance(block, tree.IfBlock):
        return []
    on_its_line = [s for branch in block.branches for s in branch.body if s.span.line == block.span.line]
    if on_its_line:
        return [
            f"An `if` on one line needs one too. Write {block.span.to(on_its_line[-1].span).one_line} end"
        ]
    return ["`else if` opens a second block; `elseif` does not."]


def _divide(edge: Edge, blocks: list[tree.ZoneBlock | tree.IfBlock], faults: list[Fault]) -> None:
    inner = blocks[-1] if blocks else None
    if edge.word == "end" and inner is not None:
        blocks.pop()
    elif edge.word == "end":
        faults.append(Fault(edge.span, "There is no `if` or `zone` for this to end."))
    elif not isinstance(inner, tree.IfBlock) or inner.branches[-1].condition is None:
        faults.append(Fault(edge.span, f"`{edge.word}` belongs in an `if`, before any `else`."))
    else:
        inner.branches.append(tree.Branch(edge.span, edge.condition, []))


def parse_value(origin: str, name: str, text: str) -> tree.Expression:
    """One expression, given for a parameter from outside the script."""
    source = Source(origin, f'"{name}" = {text}' if not name.isidentifier() else f"{name} = {text}")
    whole = Span(source, 0, len(source.text))
    found = _clauses(source) if len(text) <= limits.CHARACTERS else []
    parsed = _parse_clause(found[0]) if len(found) == 1 else None
    if not isinstance(parsed, tree.Assignment) or parsed.value is None:
        raise Fault(whole, "Give one value, such as 2.65 [g/cm3].")
    return parsed.value
