"""report.html: one file that needs no network, runs no code and prints well."""

import tempfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from importlib import metadata, resources
from pathlib import Path
from typing import IO

import attrs

from petrokit._base.names import counted, listing
from petrokit._base.output import PathLike, whole_file
from petrokit._base.repeated_warnings import Repeats
from petrokit._language.outcome import FIELD, WHOLE_WELL, Row, by_well, summary_tables
from petrokit._plots.report.field_panel import field_panel
from petrokit._plots.report.markup import (
    Markup,
    anchor,
    bullets,
    escaped,
    joined,
    section,
    summary_table,
    table,
    tag,
)

# The browser runs no script and fetches nothing, whatever text a well's file brought in.
_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"
_MOST_WARNINGS = 20


@attrs.frozen
class Chapter:
    """One script's run. `rows` and `failures` are read after `pages`, which may therefore fill them."""

    name: str
    source: str
    pages: Iterable[tuple[str, str]]  # a well's name, and its `well_page`
    rows: Iterable[Row] = ()
    failures: Iterable[tuple[str, str]] = ()  # a well or file, and what went wrong
    extracts: Iterable[str] = ()  # each well's `panel_extract`
    warnings: Mapping[str, Sequence[str]] = attrs.field(factory=dict)  # by well, the gravest first
    field_page: str = ""  # the `well_page` of a run on all the wells together


def write_report(path: PathLike, chapters: Iterable[Chapter], title: str = "") -> None:
    """Write the chapters as one HTML file.

    A chapter opens with its field table, which is known only after its last well. So the wells' pages wait in
    a temporary file, and only one is in memory at a time.
    """
    with whole_file(path) as report, _spool(path) as spool:
        parts = []
        for position, chapter in enumerate(chapters):
            wells: list[str] = []
            sizes = []
            for well, page in chapter.pages:
                heading = tag("h3", well or "Unnamed well")
                place = anchor(position, well) + (f"-{len(wells)}" if well in wells else "")
                article = tag("article", heading, Markup(page), id=place)
                sizes.append(spool.write(article.encode("utf-8") + b"\n"))
                wells.append(well)
            parts.append((chapter, wells, sizes))
        spool.seek(0)
        title = title or (parts[0][0].name if len(parts) == 1 else "Interpretation report")
        report.write(
            _head_and_contents(title, [(chapter.name, wells) for chapter, wells, _ in parts]).encode("utf-8")
        )
        for position, (chapter, wells, sizes) in enumerate(parts):
            name = tag("h2", chapter.name) if len(parts) > 1 or title != chapter.name else ""
            opening = joined([name, *_chapter_opening(position, chapter, wells)])
            report.write(f'<section class="chapter" id="c{position}">{opening}\n'.encode())
            for size in sizes:
                report.write(spool.read(size))
            report.write(f"{_script_listing(chapter.source)}</section>\n".encode())
        report.write(b"</body></html>\n")


def _spool(path: PathLike) -> IO[bytes]:
    # Beside the report, since the system's temporary folder may be held in memory.
    return tempfile.TemporaryFile(dir=Path(path).parent)


def _head_and_contents(title: str, chapters: Sequence[tuple[str, list[str]]]) -> str:
    """The page up to its first chapter."""
    style = resources.files("petrokit._plots").joinpath("report.css").read_text(encoding="utf-8")
    wells = {well for _, names in chapters for well in names}
    facts = tag("p", f"{counted(len(wells), 'well')} · petrokit {metadata.version('petrokit')}", kind="facts")
    entries = [
        tag(
            "li", tag("a", name, href=f"#c{position}"), tag("span", " ", _names_or_count(names), kind="facts")
        )
        for position, (name, names) in enumerate(chapters)
    ]
    contents = tag("nav", tag("h3", "Contents"), tag("ol", *entries)) if len(chapters) > 1 else ""
    return (
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">\n'
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f'<link rel="icon" href="data:,"><title>{escaped(title)}</title>\n<style>\n{style}</style></head>\n'
        f"<body>{tag('header', tag('h1', title), facts)}{contents}\n"
    )


def _names_or_count(wells: list[str]) -> str:
    return ", ".join(wells) if 0 < len(wells) <= 4 else counted(len(wells), "well")


def _chapter_opening(position: int, chapter: Chapter, wells: list[str]) -> Iterator[Markup]:
    """What failed, and for many wells their panel, their figures by zone and by well, and their warnings."""
    if failures := [[name, tag("pre", message)] for name, message in chapter.failures]:
        left_out = (
            f"{len(failures):,} failed and {'is' if len(failures) == 1 else 'are'} in none of the figures."
        )
        yield tag(
            "div", tag("p", tag("b", left_out)), table(["well or file", "cause"], failures), kind="failures"
        )
    if len(wells) < 2 and not chapter.field_page:
        return
    yield tag("h3", "Field")
    if len(wells) > 1:
        yield from field_panel(chapter.extracts, len(wells))
        rows = list(chapter.rows)
        totals = tuple(row for row in rows if row.well == FIELD)
        # A pooled run's own page has its figures by zone.
        if any(row.zone != WHOLE_WELL for row in totals) and not chapter.field_page:
            yield tag("h4", "All wells, by zone")
            yield from (summary_table(*cells) for cells in summary_tables(totals))
        if any(row.well != FIELD for row in rows) or not chapter.field_page:
            yield tag("h4", "By well")
            yield from _field_tables(position, wells, rows)
        yield _warnings(chapter.warnings, len(wells))
    yield Markup(chapter.field_page)


def _warnings(given: Mapping[str, Sequence[str]], count: int) -> Markup:
    """Each once, with its wells. Every well's gravest comes before any well's next."""
    repeats = Repeats()
    ranked = ((rank, well, text) for well, texts in given.items() for rank, text in enumerate(texts))
    for _, well, text in sorted(ranked, key=lambda entry: entry[0]):
        repeats.add(well, text)
    items = [
        joined([tag("b", "All wells" if len(wells) == count else listing(wells, 8), ": "), text])
        for text, wells in repeats
    ]
    more = [f"And {len(items) - _MOST_WARNINGS:,} more, on the wells' own pages."] * (
        len(items) > _MOST_WARNINGS
    )
    return section("Warnings", bullets([*items[:_MOST_WARNINGS], *more], "warnings") if items else "")


def _field_tables(position: int, wells: list[str], rows: list[Row]) -> Iterator[Markup]:
    """A row a well, with its figures for all zones together. Sentences stay on the wells' own pages."""
    wordy = {row.name for row in rows if isinstance(row.value, str) and len(row.value) > 24}
    # The script's own figures come before those of its results.
    whole = by_well(sorted((row for row in rows if row.name not in wordy), key=lambda row: "." in row.name))
    for headings, lines in summary_tables(whole, len(whole) or 1) or [(["well"], [])]:
        cells, blank = {line[0]: line[1:] for line in lines}, [""] * (len(headings) - 1)
        linked: list[list[str]] = [
            [tag("a", well, href=f"#{anchor(position, well)}"), *cells.get(well, blank)] for well in wells
        ]
        total = [[FIELD, *cells[FIELD]]] if any(cells.get(FIELD, ())) else []
        yield table(["well", *headings[1:]], linked + total, total=bool(total))


def _script_listing(source: str) -> Markup:
    lines = (
        tag("li", line, kind="comment" if line.lstrip().startswith("#") else "")
        for line in source.splitlines()
    )
    return tag("section", tag("h3", "Script"), tag("ol", *lines, kind="script")) if source else Markup()
