"""Cuts tokens into clauses, and decides from their context which words are keywords."""

from collections.abc import Iterator, Sequence

from lark import Token

_STARTERS = {"let", "param", "report", "input", "function", "use", "units", "zone", "if", "elseif"}
_EDGES = {"else": "ELSE", "end": "END", "endif": "END"}
_OPERATORS = {"and", "or", "in", "then"}
_OPERAND_ENDS = {
    "NAME",
    "QUOTED",
    "TEXT",
    "NUMBER",
    "BRACKET",
    "PERCENT",
    "SUPERSCRIPT",
    "CALL_END",
    "GROUP_END",
    "LIST_END",
}
_OPERAND_STARTS = {"NAME", "QUOTED", "TEXT", "NUMBER", "_OPEN", "LIST", "ROOT"}
OPENERS = {"_OPEN", "GROUP", "LIST"}
CLOSERS = {"_CLOSE", "CALL_END", "GROUP_END", "LIST_END"}


def clauses(tokens: Sequence[Token]) -> Iterator[list[Token]]:
    clause: list[Token] = []
    brackets: list[str] = []
    for position, token in enumerate(tokens):
        ahead = tokens[position + 1 : position + 3]
        if token.type == "SEPARATOR":
            if clause and not (brackets and token == "\n"):
                yield clause
                clause, brackets = [], []
            continue
        if clause and not brackets and _starts_clause(token, ahead, clause):
            yield clause
            clause = []
        if clause and clause[0].type == "END" and token.lower() in ("if", "zone"):
            continue  # `end if`
        token.type = _kind(token, ahead, clause, brackets)
        if token.type in OPENERS:
            brackets.append(token.type)
        elif token.type in CLOSERS and brackets:
            brackets.pop()
        clause.append(token)
    if clause:
        yield clause


def _is_assigned(ahead: Sequence[Token]) -> bool:
    return [token.type for token in ahead[:2] if token.type != "BRACKET"][:1] == ["EQUALS"]


def _starts_clause(token: Token, ahead: Sequence[Token], clause: list[Token]) -> bool:
    """Whether a new clause starts here with no separator, as in `if c then X = 1 else X = 2 end`."""
    word = token.lower() if token.type == "NAME" else ""
    if clause[-1].type in ("THEN", "ELSE"):
        return True
    if clause[-1].type == "END":
        return word in _EDGES or word == "elseif"
    if clause[-1].type not in _OPERAND_ENDS:
        return False
    if clause[0].type == "ZONE" and (word in _STARTERS or (word and _is_assigned(ahead))):
        return True
    return word in _EDGES or word == "elseif"


def _kind(token: Token, ahead: Sequence[Token], clause: list[Token], brackets: list[str]) -> str:
    before = clause[-1].type if clause else ""
    after = ahead[0].type if ahead else ""
    defining = bool(clause) and clause[0].type == "FUNCTION" and not _has_body(clause)
    if token.type == "_OPEN" and before not in _OPERAND_ENDS:
        return "GROUP"
    if token.type == "_CLOSE" and brackets and not defining:
        return "GROUP_END" if brackets[-1] == "GROUP" else "CALL_END"
    if token.type != "NAME":
        return token.type
    word = token.lower()
    if not clause:
        if _is_assigned(ahead):
            return "NAME"
        return word.upper() if word in _STARTERS else _EDGES.get(word, "NAME")
    if before in _OPERAND_ENDS:
        return word.upper() if word in _OPERATORS else "NAME"
    if after == "EQUALS" and before in ("_OPEN", "_COMMA") and brackets[-1:] == ["_OPEN"]:
        return "LABEL"
    is_call = after == "_OPEN" and ahead[0].start_pos == token.end_pos
    if word == "not" and after in _OPERAND_STARTS and not is_call and before != "_DOT":
        return "NOT"
    return "NAME"


def _has_body(clause: list[Token]) -> bool:
    return len(clause) > 200 or any(token.type == "EQUALS" for token in clause)
