"""What is being typed at the cursor. It reads text that does not parse yet, so it cannot use the parser."""

import re
from typing import NamedTuple

_TOKEN = re.compile(
    r"""#[^\n]*|'[^'\n]*'?|"[^"\n]*"?|\[[^\]\n]*\]?|(?:[^\W\d][\w.]*)?[ \t]*\(|[(){};\n]|\w+"""
)
_NAME = re.compile(r'"[^"\n]+"|[^\W\d]\w*')


class Cursor(NamedTuple):
    start: int  # of the name typed so far, with its opening quote
    is_in_text: bool  # a comment, a unit or text in single quotes, where no name can stand
    is_zone: bool  # in the heading of a zone block
    owner: str  # the name before a dot: core, in core.CPOR
    call: str  # the function whose brackets hold it


def cursor_at(text: str, offset: int) -> Cursor:
    calls: list[str] = []
    statement, start, is_in_text = 0, offset, False
    for match in _TOKEN.finditer(text, 0, offset):
        token, is_last = match[0], match.end() == offset
        is_closed = len(token) > 1 and token[-1] == {"[": "]"}.get(token[0], token[0])
        if token[0] in "#'[":
            is_in_text = is_last and (token[0] == "#" or not is_closed)
        elif token[0] == '"':
            start = match.start() if is_last and not is_closed else start
        elif token[-1] in "({":
            calls.append(token[:-1].strip())
        elif token in ")}":
            del calls[-1:]
        elif token in ";\n":
            statement = statement if calls else match.end()
        elif is_last:
            start = match.start()
    owner = re.search(r"([^\W\d]\w*)\.$", text[statement:start])
    is_zone = re.match(r"\s*zone\s[^=]*$", text[statement:start], re.IGNORECASE) is not None
    return Cursor(start, is_in_text, is_zone, owner[1] if owner else "", calls[-1] if calls else "")


def name_at(text: str, offset: int) -> tuple[int, int] | None:
    """The start and end of the name under the pointer."""
    line = text.rfind("\n", 0, offset) + 1
    end = text.find("\n", offset)
    for match in _NAME.finditer(text, line, len(text) if end < 0 else end):
        if match.start() <= offset <= match.end() and not cursor_at(text, match.start()).is_in_text:
            return match.span()
    return None
