"""Which well each file is for: by the name inside it, else by its own name or its folder's."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import Path

import attrs

from petrokit._files import same_well
from petrokit._files.assembly.well_names import well_key
from petrokit._study.drafting.contents import FoundFile
from petrokit._units.families import family_of

Runs = tuple[str, ...]  # a name's runs of letters and of digits: 15/9-F-12 is 15, 9, f, 12

# Words in the name of a file or folder that say what it holds, and not whose it is.
_ABOUT_CONTENT = re.compile(
    r"logs?|las|dlis|lis|cpi|composite|comp|raw|edited|final|input|output|main|merged|wireline|lwd|mwd|data"
    r"|surveys?|dev|deviation|path|wellpath|trajectory|actual|tops?|picks|markers|zones|formations?"
    r"|cores?|plugs?|rca|rcal|scal|pressures?|rft|mdt|facies|lithology|description|checkshots?|nmr|wells"
)
_NUMBERED_PART = re.compile(r"(?<![a-z])(run|pass|rev|part|trip|suite|copy)[ _-]?\d+", re.IGNORECASE)
_SIDETRACK = re.compile(r"[a-z]{1,2}|\d")


@attrs.define(eq=False)
class Owner:
    """A well, the files found for it, and how each that does not name it came to it."""

    name: str
    number: str = ""
    files: list[FoundFile] = attrs.field(factory=list)
    remarks: list[str] = attrs.field(factory=list)

    def take(self, file: FoundFile, remark: str = "") -> None:
        self.files.append(file)
        self.remarks += [f"{file.path.as_posix()} {remark}."] if remark else []


def _runs(text: str) -> Runs:
    return tuple(filter(None, _runs_and_gaps(text)))


def _runs_and_gaps(text: str) -> Runs:
    """A word for the content leaves an empty run, so that the 2 of F1_logs_2 is not taken for a sidetrack."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", _NUMBERED_PART.sub(" ", text))
    words = re.findall(r"\d+|[^\W\d_]+", spaced.casefold())
    return tuple("" if _ABOUT_CONTENT.fullmatch(word) else word.lstrip("0") or "0" for word in words)


def _places(path: Path) -> list[Runs]:
    """What the file is called, and then each folder above it."""
    return [_runs_and_gaps(part) for part in (path.stem, *reversed(path.parent.parts))]


def _label(path: Path) -> str:
    """A name for a well that has none: that of its file or folder, less the words for what it holds."""
    for part in (path.stem, *reversed(path.parent.parts)):
        pieces = re.split(r"([_ .]+|-(?=[^\W\d_]{3}))", _NUMBERED_PART.sub("", part))
        kept = "".join(piece for piece in pieces if not _ABOUT_CONTENT.fullmatch(piece.casefold()))
        if label := kept.strip("_ .-"):
            return label
    return path.stem


def _is_a_block(run: str) -> bool:
    """Whether it is a number that may be part of a well's name, as a year or a date is not."""
    return run.isdigit() and not re.fullmatch(r"(19|20)\d\d(\d{4})?", run)


def _fit(place: Runs, name: Runs, *, whole: bool) -> int:
    """How many runs of the name the place holds. Files are often called by a name's end: F12, 19A.

    It is -1 where the place holds the name only as part of another well's.
    """
    fit = 0
    for size in range(len(name), len(name) - 1 if whole else 0, -1):
        end = name[-size:]
        is_all = end == tuple(filter(None, place))
        is_telling = size == len(name) or (size > 1 and any(map(str.isdigit, end))) or is_all
        for start in range(len(place) - size + 1) if is_telling and size else ():
            before, after = place[start - 1 : start] if start else (), place[start + size : start + size + 1]
            # F-1 is not in F-1B, which is a sidetrack; nor is 15/9-F-1 in 16/9-F-1, another block's.
            goes_on = bool(after and _SIDETRACK.fullmatch(after[0]) and not family_of(after[0]))
            differs = (
                size < len(name) and bool(before) and _is_a_block(before[0]) and name[-size - 1].isdigit()
            )
            if place[start : start + size] == end:
                if not goes_on and not differs:
                    return size
                fit = -1
    return fit


class _Names:
    """What wells are called. They are kept by their last run, so that a large field is searched quickly."""

    def __init__(self) -> None:
        self._by_end: dict[str, set[tuple[str, Runs, bool]]] = {}

    def add(self, well: str, runs: Runs, *, whole: bool = False) -> None:
        """`whole` is for a name of which a part means nothing, such as a file's."""
        if runs:
            self._by_end.setdefault(runs[-1], set()).add((well, runs, whole))

    def best(self, path: Path) -> str | None:
        """The one well that the path names best."""
        for place in _places(path):
            choices = (choice for run in set(place) for choice in self._by_end.get(run, ()))
            fits = [(_fit(place, runs, whole=whole), well) for well, runs, whole in choices]
            most = max((fit for fit, _ in fits), default=0)
            if most <= 0 and any(fit for fit, _ in fits):
                return None  # a sidetrack's file is often kept in the first hole's folder
            if most:
                best = {well for fit, well in fits if fit == most}
                return best.pop() if len(best) == 1 else None
        return None


def _name_runs(name: str) -> Runs:
    return _runs(_without_country(name))


def _without_country(name: str) -> str:
    return name[2:].lstrip(" _-") if well_key(name)[0] else name


def _is_a_bore_of(bore: str, well: str) -> bool:
    """As 15/9-19 SR is of 15/9-19."""
    own, stem = _name_runs(bore), _name_runs(well)
    return len(own) > len(stem) and own[: len(stem)] == stem and not own[len(stem)].isdigit()


def _key(name: str) -> Runs:
    return well_key(name)[1]


def _spellings(files: Iterable[FoundFile]) -> dict[Runs, str]:
    """One spelling of every well named anywhere, with no country or underscore if there is such a one."""
    best: dict[Runs, str] = {}
    for name in (_without_country(name) for file in files for name in file.wells):
        best[_key(name)] = min(best.get(_key(name), name), name, key=lambda spelling: spelling.count("_"))
    return best


class Owners:
    """The wells of a folder. Logs make a well; other files can only join one."""

    def __init__(self, files: Sequence[FoundFile]) -> None:
        self.wells: dict[str, Owner] = {}
        self.unplaced: list[tuple[FoundFile, str]] = []
        self._by_key: dict[Runs, Owner] = {}  # by name and by number
        self._spelled = _spellings(files)
        self._in_tops = _spellings(file for file in files if file.kind == "tops" and file.has_well_column)
        self._named_anywhere, self._with_logs = _Names(), _Names()
        for name in self._spelled.values():
            self._named_anywhere.add(name, _name_runs(name))
        logs = [file for file in files if file.kind == "logs"]
        # Those that name their wells come first, and then the shortest names: A-1.csv before A-1_more.csv.
        for file in sorted(logs, key=lambda file: 0 if file.wells else len(file.path.stem)):
            self._place_logs(file)
        self._add_folder_labels()
        for file in files:
            if file.kind in ("tops", "survey", "table"):
                self._place(file)

    def _well(self, name: str, number: str = "") -> Owner:
        """The well of this name or number, made if need be. Namesakes with different numbers stay apart."""
        name = self._spelled.get(_key(name), name)
        namesake = self._by_key.get(_key(name))
        numbered = self._by_key.get(_key(number)) if number else None
        # Sidetracks often carry the first hole's number.
        if numbered and not (_is_a_bore_of(name, numbered.name) or _is_a_bore_of(numbered.name, name)):
            return numbered
        is_another = namesake and number and namesake.number and not same_well(number, namesake.number)
        if namesake is None or is_another:
            name = number if is_another else name
            namesake = self._by_key[_key(name)] = self.wells.setdefault(name, Owner(name))
            self._with_logs.add(name, _name_runs(name))
        if number:
            namesake.number = namesake.number or number
            self._by_key.setdefault(_key(number), namesake)
            self._with_logs.add(namesake.name, _runs(number), whole=True)
        return namesake

    def _place_logs(self, file: FoundFile) -> None:
        if len(file.wells) > 1:
            for name in file.wells:
                self._well(name).files.append(file)
            return
        stated, remark = "".join(file.wells), ""
        if not stated:
            name, remark = (
                self._by_what_it_is_called(file),
                "names no well, and is placed by what it is called",
            )
        elif (called := self._named_anywhere.best(file.path)) and _is_a_bore_of(called, stated):
            name, remark = called, f"says {stated}, but is called after this bore"
        elif in_tops := self._as_in_tops(stated):
            name, remark = in_tops, f"says {stated}; the well is named as in the tops"
        else:
            name = stated
        well = self._well(name, file.number)
        well.take(file, remark)
        self._with_logs.add(well.name, _runs(_label(file.path)), whole=True)

    def _by_what_it_is_called(self, file: FoundFile) -> str:
        own, called = _label(file.path), self._with_logs.best(file.path)
        if called is None:
            return self._named_anywhere.best(file.path) or own
        # north_east.csv is more logs of north only if it has other curves. With the same, it is another well.
        have = {name for other in self.wells[called].files for name in other.curves}
        is_alike = 2 * len(have.intersection(file.curves)) > len(file.curves)
        is_only_a_label = _key(called) not in self._spelled and _runs(own) != _runs(called)
        return own if is_alike and is_only_a_label else called

    def _as_in_tops(self, name: str) -> str | None:
        """The tops' own name for a well, where one is the other's end: F-12 and 15/9-F-12."""
        own = _key(name)
        if own in self._in_tops:
            return None
        alike = [
            spelling
            for other, spelling in self._in_tops.items()
            if (size := min(len(own), len(other))) > 1 and own[-size:] == other[-size:]
        ]
        return alike[0] if len(alike) == 1 else None

    def _add_folder_labels(self) -> None:
        """A folder that holds the logs of just one well is that well's."""
        folders = {
            name: {_runs(part) for file in well.files for part in file.path.parent.parts}
            for name, well in self.wells.items()
        }
        count = Counter(label for labels in folders.values() for label in labels)
        for name, labels in folders.items():
            for label in labels:
                if count[label] == 1:
                    self._with_logs.add(name, label, whole=True)

    def _place(self, file: FoundFile) -> None:
        if by_sheet := dict.fromkeys(filter(None, (self._by_key.get(_key(name)) for name in file.sheets))):
            for well in by_sheet:
                well.take(file)
            return
        found = (self._by_key.get(_key(name)) for name in (*file.wells, *filter(None, [file.number])))
        named = list(dict.fromkeys(filter(None, found)))
        if file.has_well_column and (named or len(file.wells) > 1):
            for well in named:
                well.take(file)
            if not named:
                self.unplaced.append((file, "none of its wells has logs here"))
            return
        stated = "".join(file.wells)
        owner = self._by_key.get(_key(_label(file.path))) or self.wells.get(
            self._with_logs.best(file.path) or ""
        )
        if named and not (owner and _is_a_bore_of(owner.name, stated)):
            named[0].take(file)
        elif owner:
            owner.take(file, f"says {stated}, but is called after this well" if stated else "")
        elif stated:
            self.unplaced.append((file, f"it is for {stated}, which has no logs here"))
        # A name with a number in it may be another well's.
        elif len(self.wells) == 1 and not any(run.isdigit() for place in _places(file.path) for run in place):
            next(iter(self.wells.values())).take(file, "names no well, and this is the only one")
        else:
            self.unplaced.append((file, "nothing says which well it is for"))
