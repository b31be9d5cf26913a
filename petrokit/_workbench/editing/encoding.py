"""Between a file's bytes and the text that an editor shows, so that lines not edited keep their bytes."""

import re
import unicodedata
from collections import Counter
from difflib import SequenceMatcher
from typing import NamedTuple

from petrokit._base.text_decoding import encoding_of

_LINE = re.compile(r"([^\r\n]*)(\r\r\n|\r\n|\r|\n|\Z)")
_STRAY_BYTE = re.compile("[\ud800-\udfff]")


class _Line(NamedTuple):
    stored: str
    ending: str

    @property
    def shown(self) -> str:
        return clean(self.stored)


class _File(NamedTuple):
    encoding: str
    head: str  # a byte-order mark
    lines: list[_Line]  # the last has no ending
    tail: str  # what DOS programs put after the text


def clean(text: str) -> str:
    """The text as petrokit's readers would take it from a file."""
    text = _STRAY_BYTE.sub("\ufffd", text.replace("\r\n", "\n").replace("\r", "\n"))
    return unicodedata.normalize("NFC", text)


def decoded(data: bytes) -> str:
    """The text, with `\\n` line ends."""
    return "\n".join(line.shown for line in _parsed(data).lines)


def encoded(text: str, like: bytes) -> bytes:
    """The text as bytes, in the encoding and with the line ends of the file `like` that it replaces."""
    file, wanted = _parsed(like), clean(text).split("\n")
    endings = Counter(line.ending for line in file.lines if line.ending)
    usual = max(endings, key=endings.__getitem__, default="\n")
    lines: list[_Line] = []
    matcher = SequenceMatcher(None, [line.shown for line in file.lines], wanted, autojunk=False)
    for kind, first, last, start, end in matcher.get_opcodes():
        old, new = file.lines[first:last], wanted[start:end]
        if kind == "equal":
            lines += old
        elif len(old) == len(new):
            lines += map(_rewritten, old, new)
        else:
            lines += [_Line(line, usual) for line in new]
    body = [line.stored + (line.ending or usual) for line in lines[:-1]] + [lines[-1].stored]
    data = _as_bytes(file.head + "".join(body) + file.tail, file.encoding)
    if data is None or decoded(data) != clean(text):
        # A code page lacks a letter, or would be mistaken for another. UTF-8 holds any text.
        data = usual.join(wanted).encode("utf-8")
    return data


def _as_bytes(text: str, encoding: str) -> bytes | None:
    try:
        return text.encode(encoding, "surrogateescape")
    except UnicodeEncodeError:
        return None


def _rewritten(old: _Line, new: str) -> _Line:
    """macOS may store é as an e and an accent. A line that did so goes on doing so."""
    is_decomposed = old.stored != old.shown and unicodedata.is_normalized("NFD", old.stored)
    return _Line(unicodedata.normalize("NFD", new) if is_decomposed else new, old.ending)


def _parsed(data: bytes) -> _File:
    encoding = encoding_of(data)
    whole = data.decode(
        encoding, "replace" if encoding.startswith(("utf-16", "utf-32")) else "surrogateescape"
    )
    head = "\ufeff" if whole.startswith("\ufeff") else ""
    text = whole.removeprefix(head).rstrip("\x1a\x00")
    lines = []
    for match in _LINE.finditer(text):
        lines.append(_Line(match[1], match[2]))
        if not match[2]:
            break
    return _File(encoding, head, lines, whole[len(head) + len(text) :])
