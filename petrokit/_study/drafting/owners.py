"""Which well each file is for: by the name inside it, else by its own name or its folder's."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import Path

import attrs

from petrokit._files import same_well
from petrokit._files.assembly.well_names import well_key
from petrokit._study.drafting.contents import FoundFile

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
    labels: set[Runs] = attrs.field(factory=set)  # what its log files and their folders are called

    def is_called(self, name: str) -> bool:
        return same_well(name, self.name) or same_well(name, self.number)


def _runs(text: str) -> Runs:
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", _NUMBERED_PART.sub(" ", text))
    words = re.findall(r"\d+|[^\W\d_]+", spaced.casefold())
    return tuple(word.lstrip("0") or "0" for word in words if not _ABOUT_CONTENT.fullmatch(word))


def _places(path: Path) -> list[Runs]:
    """What the file is called, and then each folder above it."""
    return [_runs(part) for part in (path.stem, *reversed(path.parent.parts))]


def _label(path: Path) -> str:
    """A name for a well that has none: that of its file or folder, less the words for what it holds."""
    for part in (path.stem, *reversed(path.parent.parts)):
        pieces = re.split(r"([_ .]+|-(?=[^\W\d_]{3}))", _NUMBERED_PART.sub("", part))
        kept = "".join(piece for piece in pieces if not _ABOUT_CONTENT.fullmatch(piece.casefold()))
        if label := kept.strip("_ .-"):
            return label
    return path.stem


def _fit(place: Runs, name: Runs, *, whole: bool) -> int:
    """How many runs of the name the place holds. Files are often called by a name's end: F12, 19A."""
    for size in range(len(name), len(name) - 1 if whole else 0, -1):
        end = name[-size:]
        is_telling = size == len(name) or (size > 1 and any(map(str.isdigit, end))) or end == place
        for start in range(len(place) - size + 1) if is_telling and size else ():
            before, after = place[start - 1 : start] if start else (), place[start + size : start + size + 1]
            # F-1 is not in F-1B, which is a sidetrack; nor is 9-F-1 in 16/9-F-1, which is another block's.
            goes_on = bool(after and _SIDETRACK.fullmatch(after[0]))
            differs = size < len(name) and bool(before) and before[0].isdigit() and end[0].isdigit()
            if place[start : start + size] == end and not goes_on and not differs:
                return size
    return 0


def _best(path: Path, choices: Sequence[tuple[str, Runs, bool]]) -> str | None:
    """The one well that the path names best, from (well, a name of it, whether only the whole counts)."""
    for place in _places(path):
        fits = [(_fit(place, runs, whole=whole), well) for well, runs, whole in choices if place and runs]
        if most := max((fit for fit, _ in fits), default=0):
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


def _spellings(files: Iterable[FoundFile]) -> list[str]:
    """One spelling of every well named anywhere, with no country or underscore if there is such a one."""
    best: dict[tuple[str, ...], str] = {}
    for name in (_without_country(name) for file in files for name in file.wells):
        key = well_key(name)[1]
        best[key] = min(best.get(key, name), name, key=lambda spelling: spelling.count("_"))
    return list(best.values())


class Owners:
    """The wells of a folder. Logs make a well; other files can only join one."""

    def __init__(self, files: Sequence[FoundFile]) -> None:
        self.wells: list[Owner] = []
        self.unplaced: list[tuple[FoundFile, str]] = []
        self._known = _spellings(files)
        self._known_runs = [(name, _name_runs(name), False) for name in self._known]
        self._in_tops = _spellings(file for file in files if file.kind == "tops" and file.has_well_column)
        logs = [file for file in files if file.kind == "logs"]
        for file in sorted(logs, key=lambda file: not file.wells):
            self._place_logs(file)
        self._add_folder_labels()
        self._choices = self._current_choices()
        for file in files:
            if file.kind in ("tops", "survey", "table"):
                self._place(file)

    def _well(self, name: str, number: str = "") -> Owner:
        """The well of this name, made if need be. Two with one name and different numbers stay apart."""
        name = next((known for known in self._known if same_well(known, name)), name)
        for well in self.wells:
            are_numbered = bool(number and well.number)
            is_same_number = are_numbered and same_well(number, well.number)
            if well.is_called(name) and (is_same_number or not are_numbered):
                well.number = well.number or number
                return well
            if is_same_number and re.fullmatch(r"[\d -]{10,}", number):
                return well
        is_taken = any(well.name == name for well in self.wells)
        self.wells.append(Owner(number if is_taken else name, number))
        return self.wells[-1]

    def _current_choices(self) -> list[tuple[str, Runs, bool]]:
        names = [(well.name, _name_runs(well.name), False) for well in self.wells]
        return names + [(well.name, label, True) for well in self.wells for label in well.labels]

    def _place_logs(self, file: FoundFile) -> None:
        if len(file.wells) > 1:
            for name in file.wells:
                self._well(name).files.append(file)
            return
        stated, remark = "".join(file.wells), ""
        if not stated:
            name = _best(file.path, self._current_choices()) or _best(file.path, self._known_runs)
            name, remark = name or _label(file.path), "names no well, and is placed by what it is called"
        elif (called := _best(file.path, self._known_runs)) and _is_a_bore_of(called, stated):
            name, remark = called, f"says {stated}, but is called after this bore"
        elif in_tops := self._as_in_tops(stated):
            name, remark = in_tops, f"says {stated}; the well is named as in the tops"
        else:
            name = stated
        well = self._well(name, "" if same_well(file.number, stated) else file.number)
        well.files.append(file)
        well.labels.add(_runs(_label(file.path)))
        well.remarks += [f"{file.path.as_posix()} {remark}."] if remark else []

    def _as_in_tops(self, name: str) -> str | None:
        """The tops' own name for a well, where one is the other's end: F-12 and 15/9-F-12."""
        if any(same_well(name, other) for other in self._in_tops):
            return None
        own = _name_runs(name)
        alike = [
            other
            for other in self._in_tops
            if (size := min(len(own), len(_name_runs(other)))) > 1
            and own[-size:] == _name_runs(other)[-size:]
        ]
        return alike[0] if len(alike) == 1 else None

    def _add_folder_labels(self) -> None:
        """A folder that holds the logs of just one well is that well's."""
        folders = {
            well: {_runs(part) for file in well.files for part in file.path.parent.parts}
            for well in self.wells
        }
        count = Counter(label for labels in folders.values() for label in labels)
        for well, labels in folders.items():
            well.labels |= {label for label in labels if count[label] == 1}

    def _place(self, file: FoundFile) -> None:
        named = [well for well in self.wells if any(map(well.is_called, file.wells))]
        if file.has_well_column and (named or len(file.wells) > 1):
            for well in named:
                well.files.append(file)
            if not named:
                self.unplaced.append((file, "none of its wells has logs here"))
            return
        stated, called = "".join(file.wells), _best(file.path, self._choices)
        owner = next((well for well in self.wells if well.name == called), None)
        remark = ""
        if named and not (owner and _is_a_bore_of(owner.name, stated)):
            owner = named[0]
        elif owner and stated:
            remark = f"says {stated}, but is called after this well"
        elif owner is None and not stated and len(self.wells) == 1 and not self._names_another(file):
            owner, remark = self.wells[0], "names no well, and this is the only one"
        if owner is None:
            why = (
                f"it is for {stated}, which has no logs here"
                if stated
                else "nothing says which well it is for"
            )
            self.unplaced.append((file, why))
            return
        owner.files.append(file)
        owner.remarks += [f"{file.path.as_posix()} {remark}."] if remark else []

    def _names_another(self, file: FoundFile) -> bool:
        """Whether the file is called after some well, as anything with a number in it may be."""
        return any(run.isdigit() for place in _places(file.path) for run in place)
