"""What a column's heading says: its name, its unit, and what it is for."""

import re
from collections.abc import Sequence
from typing import Literal

from petrokit._files.frame import Column
from petrokit._files.numbers import is_null, is_number
from petrokit._files.tables.depth_headings import parse_depth_heading
from petrokit._units.spellings import is_blank, known_unit

_BRACKETED = re.compile(r"(.*\S)(\s*)(?:\[([^\[\]]*)\]|\(((?:[^()]|\([^()]*\))*)\))", re.DOTALL)
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "\n")

# The usual names of a log's index. Patterns match a `squeezed` heading, and the best comes first.
DEPTH = (
    r"dept|depth|md|tdep|measureddepth|depthmd|mddepth|dmea",
    r"profundidade?|prof|tiefe|teufe|глубина|глуб|dybde",
    r"(md|depth|measureddepth|measdepth)(r?kb|rt|df|brt)?(m|ft)?",
    r"(log|core|plug|sample|shifted|corrected)depth",
)
_WELL_NAME = re.compile(
    r"(common)?well(bore)?(name)?|borehole(name)?|wlbname|poço|poco|pozo|puits|bohrung|brønn|скважина|井名|井号"
)
_WELL_NUMBER = re.compile(
    r"(well)?(uwi|uwbi|api)(uwi|api)?(well)?(no|num|number|id|\d\d)?|uniquewell(bore)?id(entifier)?"
    r"|(well(bore)?|(bore|drill)?hole|bh)(id|identifier|no|nr|num|number|code|label|alias)"
    r"|holename|lease(name)?|sidetrack"
)


def squeezed(name: str) -> str:
    """In lower case, with only its letters and digits."""
    return re.sub(r"[\W_]+", "", name[:200].casefold())


def find_column(
    columns: Sequence[Column], patterns: Sequence[str], *, text: bool | None = False
) -> Column | None:
    """The first column that the best pattern names. `text` says which kind to look among; None is both."""
    fitting = [c for c in columns if c.values.ndim == 1 and text in (None, c.is_text)]
    found = (c for pattern in patterns for c in fitting if re.fullmatch(pattern, squeezed(c.name)))
    return next(found, None)


def well_heading(name: str) -> Literal["", "name", "number"]:
    """Whether the column gives a well's name, or some other mark of it, such as an API number."""
    key = squeezed(name)
    return "name" if _WELL_NAME.fullmatch(key) else "number" if _WELL_NUMBER.fullmatch(key) else ""


def holds_names(name: str) -> bool:
    """Whether the column is always text, so that well 0012 and zone 1.10 keep their zeros."""
    others = r"(well)?uwi|wellid|zone(name)?|name|formation|topn"
    return well_heading(name) == "name" or re.fullmatch(others, squeezed(name)) is not None


def holds_labels(name: str) -> bool:
    """Whether the column numbers things, so that V1 among its numbers is a label and no fault."""
    key = squeezed(name)
    labels = r"(sample|plug|core|spl|test|station|survey|box)?(no|nr|num|number|id|name)?"
    return (bool(key) and re.fullmatch(labels, key) is not None) or (
        bool(well_heading(name)) and key != "api"
    )


def name_and_unit(heading: str) -> tuple[str, str]:
    """From `DEPTH (ft)`, `DEPTH [ft]`, `Depth:M` or `Depth, m`. `T2[3]` has no unit."""
    heading = " ".join(unguarded(heading).removeprefix("* ").split())
    if len(heading) > 300:
        return heading, ""
    if match := _BRACKETED.fullmatch(heading):
        name, gap, square, round_ = match.groups()
        unit = bare_unit(round_ if square is None else square)
        if unit in ("MD", "md") and parse_depth_heading(name).is_about_depth:
            return heading, ""  # measured depth, not millidarcies
        if _is_only_a_reference(name_end := name.rpartition(" ")[2]) and name_end != name:
            return f"{name.rpartition(' ')[0]} {name_end[1:-1]}", unit  # `Top (MD) [m]`
        if gap or not unit.isdigit():
            return name, unit
    if match := re.fullmatch(r"(.*?) ?[(\[](m|ft)[)\]] ?(\w+)", heading):  # `Top (m) MD`
        return f"{match[1]} {match[3]}", match[2]
    if (match := re.fullmatch(r"(.*\S) ?[:,] ?(\S+)", heading)) and is_unit(match[2]):
        return match[1], match[2]
    return heading, ""


def _is_only_a_reference(word: str) -> bool:
    return word.upper() in ("(MD)", "(TVD)", "(TVDSS)")


def bare_unit(text: str) -> str:
    """A unit without brackets, or the rig datum of `m RKB`. `m TVDSS` stays, so as not to pass for MD."""
    text = text.strip()
    if text[:1] + text[-1:] in ("[]", "()") and text.count("(") < 2:
        text = text[1:-1].strip()
    said = parse_depth_heading(text)
    is_length = bool(said.unit) and said.meanings <= {said.unit, "measured", "rig", "filler"}
    return said.unit if is_length and not re.search(r"[/*^]", text) and not known_unit(text) else text


def is_unit(cell: str) -> bool:
    return not is_blank(cell) and not cell.isdigit() and known_unit(bare_unit(cell), "m") is not None


def guarded(text: str) -> str:
    """Text that a spreadsheet will not run as a formula, and that `unguarded` gives back."""
    return "'" + text if _is_guarded(text) or text.lstrip("' ").startswith(_FORMULA_STARTS) else text


def unguarded(text: str) -> str:
    return text[1:] if _is_guarded(text) else text


def _is_guarded(text: str) -> bool:
    """As in a spreadsheet, an apostrophe marks as text what would be a formula or a number."""
    if not text.startswith("'"):
        return False
    rest = text.lstrip("' ")
    return rest.startswith(_FORMULA_STARTS) or could_pass_for_a_number(rest)


def could_pass_for_a_number(text: str) -> bool:
    """Whether a reader might take it for a number or a null: 007, 1E5, 18%, <5, 3 m, NA."""
    first = text.lstrip("<> ").partition(" ")[0]
    return bool(text) and (is_null(text) or is_number(re.sub(r"(%|m|ft)$", "", first)))
