"""Finding a table's columns by what their headings say, and their units where the name holds them."""

import re

import petrokit as pk
from petrokit_saturation_height.arguments import listed


def words_of(column: pk.Curve) -> str:
    """The heading in lower case, with one space between words: `FormPressure_bar` is `form pressure bar`."""
    parted = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", column.name)
    return " ".join(re.findall(r"[^\W_]+|%", parted.casefold()))


def columns_of(table: pk.Table) -> list[pk.Curve]:
    every = [*([] if table.depth is None else [table.depth]), *table.columns.values()]
    return [column for column in every if column.values.ndim == 1]


def matching(table: pk.Table, pattern: str, unless: str = "", *, text: bool | None = False) -> list[pk.Curve]:
    """The filled columns whose heading has the pattern. `text` is the kind to look among; None is both."""
    return [
        column
        for column in columns_of(table)
        if text in (None, column.is_text) and column.valid and re.search(pattern, words_of(column))
        if not (unless and re.search(unless, words_of(column)))
    ]


def named(table: pk.Table, name: str) -> pk.Curve:
    """The column of numbers that the user has named."""
    if table[name].is_text:
        raise pk.PetrokitError(f"The column {name} holds text, not numbers.")
    return table[name]


def no_column(table: pk.Table, what: str, fix: str) -> pk.PetrokitError:
    names = listed([column.name for column in columns_of(table)], 12)
    return pk.PetrokitError(f"The table has no column of {what}. It has: {names}. {fix}")


def is_in(column: pk.Curve, like: str) -> bool:
    """Whether the column has a unit that converts to `like`."""
    try:
        column.to(like)
    except pk.UnitError:
        return False
    return bool(column.unit)


def with_stated_unit(column: pk.Curve, like: str) -> pk.Curve | None:
    """The column with the unit that its heading gives, as `pressure_bar` and `Depth (m TVDSS)` do.

    None if it gives none. A unit of another kind, or one that cannot be read, is refused.
    """
    if is_in(column, like):
        return column
    words = re.findall(r"[^\W_]+|%", column.unit or column.name)
    for word in reversed(words):
        bare = re.sub(r"(?i)(tvd)?(ss|msl|r?kb)?$", "", word)
        for spelling in filter(None, (word, word.casefold(), bare)):
            try:
                stated = column.with_unit(spelling)
            except pk.UnitError:
                continue
            if is_in(stated, like) and not re.search(r"/|\bper\b", column.unit):
                return stated
    if column.unit:
        raise pk.UnitError(
            f"{column.name} is in '{column.unit}', which does not convert to {like}. "
            f"{how_to_state(column, like)}"
        )
    return None


def how_to_state(column: pk.Curve, example: str) -> str:
    return (
        f"Put its unit in the heading, as in `{column.name} [{example}]`, "
        f'or give --unit "{column.name}={example}" (units= in Python).'
    )
