"""LAS sections and header lines. Every value stays the text that the file holds."""

import json
import re
from collections.abc import Iterator

import attrs

from petrokit._base.errors import FileError
from petrokit._files.frame import MOST_HEADER_LINES
from petrokit._objects.header import HeaderLine
from petrokit._units.spellings import is_blank, known_unit

DERIVED = ("STRT", "STOP", "STEP", "NULL")  # written afresh from the data, so not kept in a well's header
INDEX_NAME = "DEPT"
_MOST_SECTIONS = 2_000
_EXACTLY = "# exactly "
# What LAS 1.2 puts before the colon, and LAS 2.0 after it.
_LABEL = re.compile(
    r"(well|company|field|location|province|county|state|country|service company|(log )?date|api|uwi"
    r"|unique well id\w*|licen[cs]e)( name| number)?",
    re.IGNORECASE,
)


@attrs.frozen
class Section:
    """A stretch of the file's text, which is not copied since it may be nearly all of it."""

    title: str
    text: str
    start: int
    end: int

    @property
    def name(self) -> str:
        return next(iter(self.title.partition("|")[0].split()), "")

    @property
    def first_line(self) -> int:
        return self.text.count("\n", 0, self.start) + 1

    @property
    def body(self) -> str:
        return self.text[self.start : self.end]


def sections(text: str, source: str) -> list[Section]:
    """Each stretch that follows a line starting with ~."""
    titles = []
    at = text.find("~")
    while at >= 0:
        start, end = text.rfind("\n", 0, at) + 1, text.find("\n", at)
        end = len(text) if end < 0 else end
        if not text[start:at].strip():
            titles.append((start, text[at + 1 : end].strip(), min(end + 1, len(text))))
        if len(titles) > _MOST_SECTIONS:
            raise FileError(f"{source} has more than the limit of {_MOST_SECTIONS:,} sections.")
        at = text.find("~", end)
    ends = [start for start, _, _ in titles[1:]] + [len(text)]
    return [Section(title, text, body, end) for (_, title, body), end in zip(titles, ends, strict=False)]


def header_lines(section: Section, kind: str, version: float, source: str) -> Iterator[HeaderLine]:
    """The lines of a section of this kind: version, well, parameter or curve."""
    if section.text.count("\n", section.start, section.end) > MOST_HEADER_LINES:
        raise FileError(
            f"{source}: ~{section.name} has more than the limit of {MOST_HEADER_LINES:,} lines. "
            "Check that a ~A line stands before the data."
        )
    above = ""
    for line in map(str.strip, section.body.split("\n")):
        if line and line[0] != "#" and (parsed := _parse_line(line, kind, version)):
            yield _restored_from_comment(parsed, above) if above.startswith(_EXACTLY) else parsed
        above = line


def legal_line(line: HeaderLine) -> HeaderLine:
    """Without what LAS forbids: line breaks, blanks and dots in a mnemonic, colons after the value."""
    value = one_line(line.value)
    return HeaderLine(
        re.sub(r"[\s.:{}|\x00-\x1f]+|^[~#]", "_", line.mnemonic) or "_",
        value.replace(":", ";") if line.section == "curve" else value,
        re.sub(r"[\s:\x00-\x1f]+", "_", line.unit),
        one_line(line.description).replace(":", ";"),
        line.section,
    )


def one_line(text: str) -> str:
    return re.sub(r"[\x00-\x1f\x85\u2028\u2029]+", " ", text).strip()


def exact_comment(line: HeaderLine) -> str:
    """A comment to put above a line that `legal_line` changed, from which petrokit restores it."""
    return _EXACTLY + json.dumps([line.mnemonic, line.value, line.unit, line.description])


def _restored_from_comment(line: HeaderLine, comment: str) -> HeaderLine:
    try:
        mnemonic, value, unit, description = map(str, json.loads(comment.removeprefix(_EXACTLY)))
    except (ValueError, TypeError, RecursionError):
        return line
    exact = HeaderLine(mnemonic, value, unit, description, line.section)
    expected = attrs.evolve(exact, mnemonic=INDEX_NAME) if line.mnemonic == INDEX_NAME else exact
    return exact if legal_line(expected) == line else line  # someone may have edited the line since


def _parse_line(line: str, kind: str, version: float) -> HeaderLine | None:
    """MNEM.UNIT VALUE : DESCRIPTION, however loosely it is kept to. None for a line of free text."""
    before_colon = line.partition(":")[0]
    if "." not in before_colon:
        name, mark, rest = (part.strip() for part in line.partition(":"))
        if not mark or not name or " " in name:
            return None  # free text or a rule
        if kind == "curve":
            return HeaderLine(name, "", "", rest, kind)
        return HeaderLine(name, rest, section=kind)
    dot = _mnemonic_end(before_colon)
    name, rest = line[:dot].strip(), line[dot + 1 :]
    if ":" not in rest and (len(name.split()) > 1 or not name[:1].isalpha()):
        return None  # a sentence, or a row of numbers
    reversed_line = kind == "well" and version < 2 and name.upper() not in DERIVED
    colon = rest.find(":") if kind == "curve" or reversed_line else _description_colon(rest, version)
    fields, description = (rest, "") if colon < 0 else (rest[:colon], rest[colon + 1 :].strip())
    unit = re.split(r"\s", fields, maxsplit=1)[0]
    value = fields[len(unit) :].strip()
    if kind == "curve":
        unit, value = _curve_unit(unit, value)
    elif not value and (name.upper() in ("VERS", "WRAP", "DLM", "NULL", "WELL")):
        unit, value = "", unit
    elif name.upper() == "WELL" and unit:
        unit, value = "", fields.strip()
    if reversed_line and description and not _LABEL.fullmatch(description):
        value, description = description, value
    return HeaderLine(name, value, unit, description, kind)


def _mnemonic_end(text: str) -> int:
    """The dot that ends the mnemonic: the first, unless the mnemonic has dots of its own."""
    first = text.find(".")
    if doubled := re.match(r"(?:\S| (?=[^\s.]))*?\S\.\.(?![.\d])", text[:80]):  # Cond..MS/M, not DEPT..1IN
        return doubled.end() - 1
    if spaced := re.match(r"[^\s.]+\.\S*\s+\.(?=[A-Za-z%]|\s|$)", text[:80]):  # RES.1   .OHMM
        return spaced.end() - 1
    if joined := re.match(r"[^\s.]+\.\d+\.(?=[A-Za-z%])", text[:80]):  # GR0.5.GAPI
        return joined.end() - 1
    return first


def _description_colon(text: str, version: float) -> int:
    """The colon before the description, passing over those of times and formats."""
    if (spaced := max(text.rfind(" :"), text.rfind("\t:"))) >= 0:
        return spaced + 1
    end = text.find("{") if version >= 3 and "{" in text else len(text)
    colons = [match.start() for match in re.finditer(r"(?<!\d):|:(?!\d)", text[:end])]
    return colons[-1] if colons else -1


def _curve_unit(unit: str, code: str) -> tuple[str, str]:
    """A curve's value is an API code, so a word there is a unit that a blank has cut off."""
    words = code.split()
    if (
        words
        and not (words[0][0].isdigit() or is_blank(words[0]))
        and known_unit(joined := f"{unit} {words[0]}".strip(), "m")
    ):
        return joined, code[len(words[0]) :].strip()
    if unit[:1] + unit[-1:] in ("[]", "()"):
        return unit[1:-1], code
    return unit, code
