"""LAS 1.2, 2.0 and 3.0."""

import re

import attrs
import numpy as np

from petrokit._base.errors import FileError, warn
from petrokit._base.names import counted
from petrokit._files.assembly.index import may_be_an_index
from petrokit._files.frame import BadRows, Column, Frame, Options, check_width
from petrokit._files.las.column_order import curves_for_width, curves_named, in_data_order, names_above_data
from petrokit._files.las.data_section import DataSection, WrongWidth
from petrokit._files.las.header import DERIVED, Section, header_lines, sections
from petrokit._files.las.provenance import SIGNATURE, take_provenance
from petrokit._files.numbers import spelled, to_number
from petrokit._files.tables.headings import DEPTH, find_column
from petrokit._objects.header import Header, HeaderLine
from petrokit._units.spellings import is_blank, known_unit

_DELIMITERS = {"COMMA": ",", "TAB": "\t"}
_KINDS = {"V": "version", "W": "well", "C": "curve", "P": "parameter", "O": "other", "A": "data"}
_FORMAT = re.compile(r"\{\s*([AFEIS][\w.]{0,12})\s*(?:[:;]([^{}]{0,60}))?\}\s*(?:\|[^{}]*)?$")


def count_of_las_sections(text: str) -> int:
    """How many kinds of LAS section open near the start."""
    head = text[: text.rfind("~", 0, 300_000) + 2]
    return len({letter.upper() for letter in re.findall(r"\n[ \t]*+~([VWCAvwca])", "\n" + head)})


def read_las(text: str, source: str, options: Options) -> list[Frame]:
    """The logs, and then any other data sets."""
    return _Reader(text, source, options).frames()


class _Reader:
    def __init__(self, text: str, source: str, options: Options) -> None:
        self.source, self.options = source, options
        self.is_petrokit_file = SIGNATURE in text[:1000]
        self.sections = sections(text, source)
        self.version = 2.0  # enough to read the line that states it
        self.settings = Header(self.lines("version"))
        stated = to_number(self.settings.get("VERS", ""))
        self.version = stated or self.unstated_version()
        self.sections = self.with_curves_retitled()
        self.well = Header(self.lines("well"))
        self.null = to_number(self.well.get("NULL", ""))

    def unstated_version(self) -> float:
        """LAS 1.2 puts a line's label where LAS 2.0 puts its value."""
        well = Header(self.lines("well"))
        return 1.2 if well.get("WELL", "").upper() in ("WELL", "WELL NAME") else 2.0

    def kind(self, section: Section) -> str:
        """Which of `_KINDS` a section of the logs is. Nothing for another data set's, or an unknown one."""
        name = section.name.upper()
        for part, kind in (("DEFINITION", "curve"), ("PARAMETER", "parameter"), ("DATA", "data")):
            if name in (f"LOG_{part}", f"LOG_{part}[1]"):
                return kind
        if re.search(r"_(DEFINITION|DATA|PARAMETER)", name) and not re.match(r"ASCII|CURVE|WELL|VERS", name):
            return ""
        known = re.fullmatch(r".|(VER|WEL|CUR|PAR|OTH|ASC).*", name)
        return _KINDS.get(name[:1], "") if known or (self.version < 3 and name[:1] == "A") else ""

    def with_curves_retitled(self) -> list[Section]:
        """The sections, where one that lists curves under a stray or repeated title is titled as curves."""
        kinds = [self.kind(section) for section in self.sections]
        mended = list(self.sections)
        for place, (section, kind) in enumerate(zip(self.sections, kinds, strict=True)):
            is_repeat = kind in ("well", "version") and kind in kinds[:place]
            follows_curves = place > 0 and kinds[place - 1] == "curve"
            if not is_repeat and not (follows_curves and not kind and self.version < 3):
                continue
            lines = list(header_lines(section, "curve", self.version, self.source))
            names = [line.mnemonic.upper() for line in lines]
            if not names or not {*DERIVED, "WELL", "VERS", "COMP"}.isdisjoint(names):
                continue
            starts_curves = names[0] in ("DEPT", "DEPTH", "MD", "TIME") and not self.lines("curve")
            # A curve's value is blank or an API code; a well's lines have names and dates there.
            are_curves = bool(lines[0].unit) and not any(re.search(r"[^\d\s]", line.value) for line in lines)
            if starts_curves or (is_repeat and follows_curves and are_curves):
                warn(
                    f"{self.source}, line {section.first_line - 1}: the lines under ~{section.title[:40]} "
                    "are taken as curves, though that is not the curve section's title."
                )
                mended[place] = attrs.evolve(section, title="Curve")
        return mended

    def of_kind(self, kind: str) -> list[Section]:
        return [section for section in self.sections if self.kind(section) == kind]

    def lines(self, kind: str) -> list[HeaderLine]:
        found = self.of_kind(kind)
        return [line for part in found for line in header_lines(part, kind, self.version, self.source)]

    def frames(self) -> list[Frame]:
        if len(self.of_kind("data")) > 1:
            raise FileError(
                f"{self.source}, line {self.of_kind('data')[1].first_line - 1}: a second ~A section. "
                "A LAS file holds one; save each log as its own file."
            )
        curves, data = self.lines("curve"), self.of_kind("data")
        others = self.data_sets()
        if not curves and not others:
            raise FileError(f"{self.source} lists no curves: its ~C section is missing, empty or cut short.")
        if not data and not self.sections[-1].text.endswith("\n") and not others:
            raise FileError(f"{self.source} is cut short: it ends within its header, before any ~A section.")
        if curves and not data:
            warn(f"{self.source} has no ~A section: it is only a header, or was cut short.")
        other, history = take_provenance(self.free_text())
        kept = [line for line in self.well.lines if line.mnemonic.upper() not in DERIVED]
        header = Header(
            [*kept, *self.lines("parameter")],
            "\n".join(line.rstrip() for line in other.split("\n") if line.strip()[:1] not in ("", "#")),
            {line.mnemonic: line.value for line in curves if line.value},
        )
        frames = [attrs.evolve(frame, header=header) for frame in others]
        if not curves:
            return frames
        logs = self.log_frame(curves, data[0] if data else Section("", "", 0, 0))
        for column in logs.columns:
            column.provenance = history.get(column.name.partition("[")[0])
        logs = self.checked_against_header(logs, data[0] if data else None)
        return [attrs.evolve(logs, header=header, indexed=True, name="Log"), *frames]

    def free_text(self) -> str:
        """~Other, and any section that is neither standard nor part of a data set."""
        return "\n".join(
            section.body if self.kind(section) else f"{section.title}\n{section.body}"
            for section in self.sections
            if self.kind(section) == "other"
            or not (self.kind(section) or re.search(r"\||_DATA|_DEFINITION", section.title.upper()))
        )

    def log_frame(self, curves: list[HeaderLine], data: Section) -> Frame:
        """The logs, each under the name that the user or the file's own evidence gives it."""
        if self.options.columns:
            curves = curves_named(self.options.columns, curves)
        headings = [] if self.options.columns else names_above_data(data, [line.mnemonic for line in curves])
        try:
            frame = self.frame(curves, data)
        except WrongWidth as rows:
            if self.options.columns:
                raise FileError(
                    f"{self.source}, line {rows.line}: the rows have {counted(rows.width, 'value')}, but "
                    f"--columns gives {counted(len(curves), 'name')}. Give one for each."
                ) from None
            return self.frame(curves_for_width(rows.width, rows.line, curves, headings, self.source), data)
        return frame if self.options.columns else in_data_order(frame, headings)

    def frame(self, curves: list[HeaderLine], data: Section) -> Frame:
        check_width(len(curves), self.source)
        columns, text = [], set()
        for index, line in enumerate(curves):
            column = Column(line.mnemonic, np.empty(0), line.unit, line.description)
            if (self.version >= 3 or not self.is_petrokit_file) and (
                form := _FORMAT.search(line.description[-300:])
            ):
                column.description = line.description.removesuffix(form[0]).strip()
                column.position = (form[2] or "").strip()
                if form[1].startswith(("S", "AS")):
                    text.add(index)
            columns.append(column)
        bad = BadRows(self.source, self.options.skip_bad_rows)
        delimiter = _DELIMITERS.get(self.settings.get("DLM", "").upper())
        wrapped = self.settings.get("WRAP", "").upper().startswith("Y")
        block = DataSection(
            data, [column.name for column in columns], text, delimiter, wrapped, self.null, bad
        )
        for column, values in zip(columns, block.read(), strict=True):
            column.values = values
        bad.report()
        return Frame(self.source, columns, null=self.null, other_nulls=not self.is_petrokit_file)

    def data_sets(self) -> list[Frame]:
        """LAS 3.0's other sets, each a data section that names its definition."""
        by_name = {section.name.upper(): section for section in self.sections}
        frames = []
        for section in self.sections:
            if self.kind(section) or not ("|" in section.title or "_DATA" in section.name.upper()):
                continue
            wanted = section.title.partition("|")[2].strip() or section.name.upper().replace(
                "_DATA", "_DEFINITION"
            )
            try:
                definition = by_name.get(wanted.upper())
                curves = list(header_lines(definition, "curve", 3, self.source)) if definition else []
                if not curves:
                    raise FileError(f"There is no ~{wanted} to name its columns.")
                try:
                    frame = self.frame(curves, section)
                except WrongWidth as rows:
                    raise FileError(
                        f"line {rows.line}: {rows} for {counted(len(curves), 'column')}."
                    ) from None
            except FileError as error:
                if section is self.sections[-1] and not self.options.skip_bad_rows:
                    raise FileError(f"{self.source}, ~{section.name}: {error}") from None
                warn(f"{self.source}: ~{section.name} was left out. {error}")
                continue
            name = re.sub(r"(?i)_data(?=$|\[)", "", section.name).replace("[", "_").replace("]", "")
            frames.append(attrs.evolve(frame, name=name, auxiliary=True))
        return frames

    def checked_against_header(self, logs: Frame, data: Section | None) -> Frame:
        """Compares the index with STRT and STOP, which supply a missing unit and expose a file cut short."""
        index = logs.columns[0] if may_be_an_index(logs.columns[0]) else None
        index = index or find_column(logs.columns, DEPTH) or logs.columns[0]
        start, stop = self.well.line("STRT"), self.well.line("STOP")
        if start and is_blank(index.unit):
            index.unit = start.unit
        own, stated = known_unit(index.unit, "m"), known_unit(start.unit if start else "", "m")
        if own and stated and stated.symbol and not own.same(stated):
            warn(
                f"{self.source}: STRT is in {stated} but {index.name} is in {own}, which is used. "
                f"If that is wrong, give --unit {index.name}={stated}."
            )
            return logs
        last = to_number(stop.value) if stop else None
        if data is None or last is None or index.is_text or not len(index.values):
            return logs
        found = float(index.values[-1])
        step = abs(found - float(index.values[-2])) if len(index.values) > 1 else 0
        # STRT and STOP are often the other way round in a log that runs upwards.
        if min(abs(last - found), abs(last - float(index.values[0]))) <= max(step / 2, 0.01):
            return logs
        if _ends_within_a_number(data):
            line = data.text.count("\n") + 1
            cut = f"{self.source}, line {line}: the file is cut short within a number, before its STOP of "
            if not self.options.skip_bad_rows:
                raise FileError(
                    f"{cut}{spelled(last)}. Get a fresh copy, or leave that row out with --skip-bad-rows "
                    "(skip_bad_rows=True in Python)."
                )
            warn(f"{cut}{spelled(last)}. That row is left out.")
            return logs.rows(np.arange(len(logs) - 1))
        warn(
            f"{self.source}: the data end at {spelled(found)}, but the header's STOP is {spelled(last)}. "
            "The data are used; check that the file is whole."
        )
        return logs


def _ends_within_a_number(data: Section) -> bool:
    """Whether the file stops, with no line end, in a number that has fewer decimals than those above it."""
    if data.end < len(data.text) or data.text[-1:].isspace():
        return False
    lines = data.text[max(data.start, data.end - 100_000) :].split("\n")[-6:]
    if len({len(re.split(r"[\s,]+", line.strip())) for line in lines[-2:]}) > 1:
        return False  # the row lacks whole values too, and was dealt with as a bad row
    *above, last = (len(re.split(r"[\s,]", line.strip())[-1].partition(".")[2]) for line in lines)
    return len(set(above)) == 1 and last < above[0]
