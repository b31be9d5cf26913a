"""Says once what many wells said, though each gave its own name, files and counts."""

import re
from collections.abc import Iterable, Iterator

import attrs

from petrokit._base.names import counted

_THINGS = "sample|row|iteration|plug|value"
# A count, as in `4 samples` and `12 of its 3,000 rows`, or a share, as in `56% of the rock`.
_COUNT = rf"(?<![\w.,])\d+(?:,\d{{3}})*(?= (?:of (?:its |the )?[\d,]+ )?(?:{_THINGS})s?\b| ?% of )"
_PLURAL = re.compile(rf"\b({_THINGS})s\b")
# What a reader settles from the values themselves, where they allow one answer only.
GUESSED_UNIT = re.compile(r"(.+) has no unit\. Its values fit .+ in (\S+), so that is used\.")
_GUESSED_NULL = re.compile(r".+ not declared as (the )?null values?, but (is|are) taken as null in .+")


def is_a_safe_guess(text: str) -> bool:
    """Whether a warning is better told as a note."""
    return bool(GUESSED_UNIT.fullmatch(text) or _GUESSED_NULL.fullmatch(text))


@attrs.define
class _Message:
    """One message, cut where wells may differ."""

    parts: list[str]  # the words, with a name or a count between each two
    values: list[dict[str, None]]  # what the wells had at each such place
    wells: dict[str, None] = attrs.field(factory=dict)

    def __str__(self) -> str:
        shown = [*(_spanned(list(values)) for values in self.values), ""]
        return "".join(part + value for part, value in zip(self.parts, shown, strict=True))


def _spanned(values: list[str]) -> str:
    if len(values) == 1:
        return values[0]
    if all(value.replace(",", "").isdecimal() for value in values):
        ordered = sorted(values, key=lambda value: int(value.replace(",", "")))
        return f"{ordered[0]} to {ordered[-1]}"
    return f"{values[0]} (and {counted(len(values) - 1, 'other')})"


class Repeats:
    """Iterating gives each message once, with its wells, in the order in which they were first added."""

    def __init__(self) -> None:
        self._found: dict[tuple[object, ...], _Message] = {}

    def add(self, well: str, text: str, files: Iterable[str] = ()) -> None:
        """`files` are the names of the well's files."""
        # A name such as `1` or `A` could stand in a message for anything.
        names = sorted((n for n in {well, *files} if len(n) > 2 and n in text), key=len, reverse=True)
        patterns = [*(rf"(?<![\w-]){re.escape(name)}(?![\w-])" for name in names), _COUNT]
        pieces = re.split(f"({'|'.join(patterns)})", text)
        parts, values = pieces[::2], pieces[1::2]
        key: tuple[object, ...] = tuple(_PLURAL.sub(r"\1", part) for part in parts)
        while key in self._found and well in self._found[key].wells:
            key += (None,)  # the well said it twice, such as of two files, and neither may hide the other
        message = self._found.setdefault(key, _Message(parts, [{} for _ in values]))
        message.parts = max(message.parts, parts, key=lambda words: len("".join(words)))  # the plural
        message.wells[well] = None
        for seen, value in zip(message.values, values, strict=True):
            seen[value] = None

    def __iter__(self) -> Iterator[tuple[str, list[str]]]:
        return ((str(message), list(message.wells)) for message in self._found.values())
