"""Says what a clause that does not parse most likely lacks."""

import re

from lark import Token

from petrokit._base.names import nearest
from petrokit._language.errors import Fault, Span, one_of
from petrokit._language.parse.build import span_of
from petrokit._language.parse.tokens import CLOSERS, OPENERS
from petrokit._units.spellings import known_unit

_FORMS = {
    "LET": "let NAME = expression",
    "PARAM": "param NAME = value",
    "REPORT": "report NAME = expression",
    "INPUT": "input NAME [unit]",
    "FUNCTION": "function name(a, b) = expression",
    "USE": 'use "file.pk"',
    "UNITS": "units strict",
    "ZONE": 'zone Name, "Name with spaces"',
    "IF": "if condition then",
    "ELSEIF": "elseif condition then",
}
_STRAYS = {
    "[": "This square bracket is never closed.",
    "]": "This square bracket was never opened.",
    '"': "This quote is never closed, or holds no name.",
    "'": "This quote is never closed.",
    "&": "Write `and`.",
    "|": "Write `or`.",
    "!": "Write `not`, or <> for not equal.",
    **dict.fromkeys("“”‘’", "Write straight quotes: \" round a name, ' round text."),
}
_INVERSES = {"LOG": "ALOG({})", "LOG10": "ALOG({})", "LN": "EXP({})", "SQRT": "({})^2"}
_OPERANDS = ("NAME", "NUMBER", "QUOTED", "TEXT")


def explain(clause: list[Token], position: int) -> Fault:
    """`position` is that of the first token that cannot follow, or the clause's length if it ends early."""
    first, before = clause[0], clause[max(0, position - 1)]
    token = clause[min(position, len(clause) - 1)]
    span = span_of(token)
    form = [f"The form is: {_FORMS[first.type]}"] if first.type in _FORMS else []
    if (pasted := _from_another_language(clause, position)) is not None:
        return pasted
    unclosed = _unclosed(clause)
    if position < len(clause) and token.type == "STRAY":
        shown = f"'{token}'" if token.isprintable() else f"The character U+{ord(token):04X}"
        return Fault(span, _STRAYS.get(token, f"{shown} has no meaning in a script."))
    if unclosed is not None and (position == len(clause) or token.line != before.line):
        return Fault(span_of(unclosed), "This bracket is never closed.")
    if position == 1 and first.type == "NAME":
        if token == "-" and any(other.type == "EQUALS" for other in clause):
            return Fault(span, "A name with a sign in it goes in double quotes.", 'Write "PHI-T" = ...')
        near = nearest(first, [word.lower() for word in (*_FORMS, "ELSE", "END")], 1, 0.65)
        fix = f"Did you mean `{near[0]}`?" if near else f"Write {first[:30]} = expression."
        return Fault(span_of(first), "A statement starts with a keyword, or with a name and =.", fix)
    if position == len(clause):
        if first.type in ("IF", "ELSEIF"):
            return Fault(span, "The condition must be followed by `then`.", *form)
        fixes = form or ["To go on in the next line, put the expression in brackets."]
        return Fault(span, "The statement ends too early.", *fixes)
    if token.type == "_CLOSE":
        return Fault(span, "This bracket was never opened.")
    if token.type == "_COMMA" and before.type == "NUMBER":
        after = clause[position + 1] if position + 1 < len(clause) else ""
        fix = (
            how_to_write(span_of(before).to(span_of(after)))
            if isinstance(after, Token) and after.type == "NUMBER"
            else ""
        )
        return Fault(
            span, "A comma cannot stand here.", f"Numbers take a decimal point, and no comma. {fix}".strip()
        )
    if token.type in ("COMPARE", "EQUALS") and before.type in (*_OPERANDS, "BRACKET") and position > 3:
        return Fault(span, "Comparisons do not chain.", "Join them with `and`: 1 < X and X < 2.")
    if token.type in _OPERANDS and before.type in (*_OPERANDS, *CLOSERS, "BRACKET") and first.type != "ZONE":
        unit = span_of(token).to(span_of(clause[-1])).brief
        if before.type == "NUMBER" and (known := next((u for u in (unit, token[:]) if known_unit(u)), "")):
            return Fault(span, "A unit goes in square brackets.", f"Write {before} [{known}].")
        if first.type in ("IF", "ELSEIF"):
            return Fault(span, f"An operator or `then` is missing before {span.brief}.", *form)
        if any(other.type == "EQUALS" for other in clause[:position]):
            return Fault(span, f"An operator is missing before {span.brief}.", "To multiply, write *.")
    return Fault(span, f"'{span.brief}' cannot stand here.", *form)


def how_to_write(number: Span) -> str:
    """For digits with a comma among them, which may mark thousands or decimals."""
    whole, _, rest = "".join(number.text.split()).partition(",")
    is_thousands = len(rest.partition(".")[0]) == 3 and whole != "0"
    options = [whole + rest] if is_thousands else []
    return f"Write {one_of([*options, f'{whole}.{rest}'] if '.' not in rest or not options else options)}."


def _from_another_language(clause: list[Token], position: int) -> Fault | None:
    """What to write for a form that is pasted from C, a spreadsheet or a chart book."""
    whole = span_of(clause[0]).to(span_of(clause[-1]))
    text, token = whole.one_line[:300], clause[min(position, len(clause) - 1)]
    if comment := re.search(r"/\*|//|\*/", whole.text[: (token.end_pos or 0) - whole.start + 1]):
        place = Span(whole.source, whole.start + comment.start(), whole.start + comment.end())
        return Fault(place, f"{comment[0]} marks no comment here.", "Start each line of a comment with #.")
    if position < len(clause) and token.type == "PERCENT":
        return Fault(span_of(token), "% can follow only a number.", "For a unit, write [%] after the value.")
    found = re.fullmatch(r"(\w+) ?\((\w+)\) ?= ?(.+)", text)
    if found and found[1].upper() in _INVERSES:
        fix = f"Write {found[2]} = {_INVERSES[found[1].upper()].format(found[3])}"
        return Fault(span_of(clause[0]), "Only a name can stand on the left.", fix)
    if found := re.fullmatch(r"(?:1 ?/ ?(\w+)|(\w+) ?(?:\^|\*\*) ?([\w.]+)) ?= ?(.+)", text):
        fix = f"{found[1]} = 1/({found[4]})" if found[1] else f"{found[2]} = ({found[4]})^(1/{found[3]})"
        return Fault(span_of(clause[0]), "Only a name can stand on the left.", f"Write {fix}")
    return None


def one_line_if(clause: list[Token]) -> Fault | None:
    """X = IF c THEN a ELSE b, as BASIC and SQL have it."""
    start = span_of(clause[0])
    line = Span(
        start.source, start.start, start.start + len(start.source.text[start.start :].partition("\n")[0])
    )
    form = r"(?i)(.+?= ?)IF\b(.+?)\bTHEN\b(.+?)(?:\bELSE\b(.+?))?(?:\bEND ?(?:IF)?)?;?"
    if (found := re.fullmatch(form, line.one_line[:300])) is None:
        return None
    parts = ", ".join((part or "NULL").strip() for part in found.groups()[1:])
    return Fault(line, "IF ... THEN cannot stand in an expression.", f"Write {found[1]}IF({parts})")


def _unclosed(clause: list[Token]) -> Token | None:
    opened = []
    for token in clause:
        if token.type in OPENERS:
            opened.append(token)
        elif token.type in CLOSERS and opened:
            opened.pop()
    return opened[-1] if opened else None
