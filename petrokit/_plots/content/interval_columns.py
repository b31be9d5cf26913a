"""Columns of lithology or facies, from a table in which each row has a top, a base and a class."""

import re
from collections.abc import Iterator

import numpy as np

from petrokit._base.errors import NotFoundError, PetrokitError, warn
from petrokit._base.names import counted, listing
from petrokit._objects.curve import Curve
from petrokit._objects.table import Table, all_columns
from petrokit._objects.well import Well
from petrokit._plots.content import patterns
from petrokit._plots.content.curve_names import find_curve
from petrokit._plots.content.curve_styles import Column, Intervals
from petrokit._plots.content.layout import IntervalTrack
from petrokit._plots.content.patterns import Look
from petrokit._units.quantity import Array
from petrokit._units.spellings import is_blank

_TOP, _BASE = r"\b(top|from|start)", r"\b(base|bottom|bot|btm|to|end|stop)\b|\b(base|bot)"
_CLASS = r"lith|facies|class|rock ?type"
_NO_CLASS = ("", "unknown", "undefined", "none", "no core")
_MOST_IN_KEY = 10  # with more lithologies than this, each is shown as its main rock
_MOST_NAMED = 50  # intervals
_MOST_CLASSES = 200
_MOST_SETS = 4  # of descriptions of the same depths in one table


def interval_columns(track: IntervalTrack, well: Well | None, index: Curve) -> list[Column]:
    """A column for each set of intervals, with depths along the hole in the unit of `index`."""
    if well is None:
        raise PetrokitError("An interval track reads a well's tables. Call this on well.models.")
    columns = []
    for name, table, classes in _sources(track._column, well):
        spans = _spans(name, table, index)
        names = _class_names(classes)
        is_used = ~np.isnan(spans).any(axis=1) & (names != "")
        for title, rows in _sets(table, classes, spans, is_used):
            if track._only is None or track._only.casefold() == title.casefold():
                columns.append(_column(title, names[rows], spans[rows], track._width))
    if not columns:
        which = f" called '{track._only}'" if track._only else ""
        raise NotFoundError(
            f"No table has intervals{which}: a top, a base and a lithology or facies. Give --table NAME=FILE."
        )
    return columns


def _sources(column: str | None, well: Well) -> Iterator[tuple[str, Table, Curve]]:
    """The column that was named, or else each table's column of lithology or facies."""
    named = None if column is None else find_curve(column, well)
    for name, table in well.tables.items():
        if named is not None and any(named is own for own in table.columns.values()):
            yield name, table, named
        elif named is None and _heading(table, _TOP) is not None and _heading(table, _BASE) is not None:
            likely = [c for c in table.columns.values() if c.is_text and re.search(_CLASS, c.name.lower())]
            if likely:  # the others, such as "lithology source", have few values
                yield name, table, max(likely, key=lambda curve: len(set(curve.values)))


def _heading(table: Table, pattern: str) -> Curve | None:
    numeric = (curve for curve in all_columns(table) if not curve.is_text and curve.values.ndim == 1)
    return next((c for c in numeric if re.search(pattern, c.name.lower().replace("_", " "))), None)


def _spans(name: str, table: Table, index: Curve) -> Array:
    """Each row's top and base. Depths with no unit are in the well's."""
    top, base = _heading(table, _TOP), _heading(table, _BASE)
    top = table.depth if top is None else top
    if top is None or base is None:
        headings = listing(curve.name for curve in all_columns(table))
        raise PetrokitError(f"The table {name} needs columns called TOP and BASE. It has: {headings}.")
    unit = next((end.unit for end in (top, base) if not is_blank(end.unit)), index.unit)
    ends = [(end.with_unit(unit) if is_blank(end.unit) else end) for end in (top, base)]
    spans = np.column_stack(
        [end.values if end.unit == index.unit else end.to(index.unit).values for end in ends]
    )
    if (inverted := spans[:, 1] < spans[:, 0]).any():
        warn(f"The plot leaves out {counted(int(inverted.sum()), 'row')} of {name} that end above their top.")
        spans[inverted] = np.nan
    return spans


def _class_names(classes: Curve) -> np.ndarray[tuple[int, ...], np.dtype[np.str_]]:
    """As text, with nothing where no class is known. Facies are often numbered."""
    names = [str(v).strip() if classes.is_text else "" if np.isnan(v) else f"{v:g}" for v in classes.values]
    return np.array(["" if name.casefold() in _NO_CLASS else name for name in names], dtype=str)


def _sets(table: Table, classes: Curve, spans: Array, is_used: np.ndarray) -> list[tuple[str, np.ndarray]]:
    """The title and rows of each description. A table may hold both facies and lithology at one depth.

    They are told apart by the first other text column that leaves the intervals hardly overlapping.
    """
    overlap = _overlap(spans[is_used])
    if overlap > 0:
        for other in table.columns.values():
            if other.is_text and other is not classes and len(set(other.values[is_used])) <= _MOST_SETS:
                sets = [(str(v), is_used & (other.values == v)) for v in dict.fromkeys(other.values[is_used])]
                if sum(_overlap(spans[rows]) for _, rows in sets) < overlap / 10:
                    return sets
        if overlap > 0.02 * np.diff(spans[is_used]).sum():
            warn(f"Intervals of {classes.name} overlap, so in the plot some hide others.")
    return [(classes.name, is_used)] if is_used.any() else []


def _overlap(spans: Array) -> float:
    """The length that is described more than once."""
    tops, bases = spans[np.argsort(spans[:, 0])].T
    covered = np.minimum(np.maximum.accumulate(bases)[:-1], bases[1:]) - tops[1:]
    return float(covered[covered > 1e-6].sum())


def _column(title: str, names: np.ndarray, spans: Array, width: float) -> Column:
    """Lithology is drawn in its patterns, with a key. So are a few classes in very many intervals.

    Anything else is named beside each interval.
    """
    distinct = sorted(set(map(str, names)))
    rocks = {name: patterns.rock_named(name) for name in distinct}
    is_rock = np.array([rocks[name] is not None for name in names])
    is_lithology = np.diff(spans[is_rock]).sum() > 0.7 * np.diff(spans).sum()
    is_lithology |= len(spans) > _MOST_NAMED and len(distinct) <= _MOST_IN_KEY
    looks: dict[str, Look] = {}
    for at, name in enumerate(distinct if is_lithology else distinct[:_MOST_CLASSES]):
        rock, spare = rocks[name], patterns.look_of_class(at, name)
        if not is_lithology:
            looks[name] = spare
        elif len(distinct) > _MOST_IN_KEY:
            looks[name] = rock or Look("#8c8c8c", label="other")
        elif rock is None:
            looks[name] = spare
        else:
            # Kinds of one rock share its pattern, and each after the first takes another colour.
            is_first = all(look.colour != rock.colour for look in looks.values())
            looks[name] = rock._replace(label=name) if is_first else spare._replace(pattern=rock.pattern)
    classes = tuple(
        Intervals(look, spans[np.isin(names, [name for name in looks if looks[name] == look])])
        for look in dict.fromkeys(looks.values())
    )
    return Column("lithology" if is_lithology else "intervals", (), width, classes=classes, title=title)
