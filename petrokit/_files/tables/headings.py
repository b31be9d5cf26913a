"""What a column's heading says: its name, its unit, and what it is for."""

import re
from collections.abc import Sequence

from petrokit._files.frame import Column
from petrokit._units.spellings import is_blank, known_unit

_BRACKETED = re.compile(r"(.*\S)(\s*)(?:\[([^\[\]]*)\]|\(((?:[^()]|\([^()]*\))*)\))", re.DOTALL)
_REFERENCE = r"(?:m?rkb|m?kb|rt|df|brt|mdrt|md)"
_MARKED = ("=", "+", "-", "@", "\t", "\r", "\n")

# Headings are matched in lower case with all but letters and digits removed, best first.
DEPTH = (
    r"dept|depth|md|tdep|measureddepth|depthmd|mddepth|dmea",
    r"profundidade?|prof|tiefe|teufe|глубина|глуб|dybde",
    r"(md|depth|measureddepth|measdepth)(r?kb|rt|df|brt)?(m|ft)?",
    r"(log|core|plug|sample|shifted|corrected)depth",
)
WELL = (r"(common)?well(bore)?(name)?|borehole|wlbname|poço|poco|скважина", r"(well)?(uwi|api|id(entifier)?)")


def squeezed(name: str) -> str:
    return re.sub(r"[\W_]+", "", name[:200].casefold())


def find_column(
    columns: Sequence[Column], patterns: Sequence[str], *, text: bool | None = False
) -> Column | None:
    """The first column that the best pattern names. `text` says which kind to look among; None is both."""
    fitting = [c for c in columns if c.values.ndim == 1 and text in (None, c.is_text)]
    found = (c for pattern in patterns for c in fitting if re.fullmatch(pattern, squeezed(c.name)))
    return next(found, None)


def holds_identifiers(name: str) -> bool:
    """Whether the column names things, so that 0012 must stay 0012."""
    return (
        re.fullmatch(rf"{WELL[0]}|(well)?uwi|wellid|zone(name)?|name|formation", squeezed(name)) is not None
    )


def name_and_unit(heading: str) -> tuple[str, str]:
    """From `DEPTH (ft)`, `DEPTH [ft]`, `Depth:M` or `Depth, m`. `T2[3]` has no unit."""
    heading = " ".join(unguarded(heading).removeprefix("* ").split())
    if len(heading) > 300:
        return heading, ""
    if match := _BRACKETED.fullmatch(heading):
        name, gap, square, round_ = match.groups()
        unit = bare_unit(round_ if square is None else square)
        if gap or not unit.isdigit():
            return name, unit
    if (match := re.fullmatch(r"(.*\S) ?[:,] ?(\S+)", heading)) and is_unit(match[2]):
        return match[1], match[2]
    return heading, ""


def bare_unit(text: str) -> str:
    """A unit without brackets, or the rig datum of `m RKB`. `m TVDSS` stays, so as not to pass for MD."""
    text = text.strip()
    if text[:1] + text[-1:] in ("[]", "()") and text.count("(") < 2:
        text = text[1:-1].strip()
    measured = re.fullmatch(rf"(m|ft) ?{_REFERENCE}(?: {_REFERENCE})?", text, re.IGNORECASE)
    return measured[1] if measured and not known_unit(text) else text


def is_unit(cell: str) -> bool:
    return not is_blank(cell) and not cell.isdigit() and known_unit(bare_unit(cell), "m") is not None


def guarded(text: str) -> str:
    """Text that a spreadsheet will not run as a formula."""
    return "'" + text if text.lstrip("' ").startswith(_MARKED) else text


def unguarded(text: str) -> str:
    return text[1:] if text.startswith("'") and text.lstrip("' ").startswith(_MARKED) else text
