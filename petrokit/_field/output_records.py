"""What an output folder remembers of each well, and of the report: `.petrokit/STEM.json`."""

import json
from pathlib import Path, PureWindowsPath
from typing import Any

import attrs

from petrokit._base.output import write_text
from petrokit._field.digests import file_digest

_FORMAT = 2  # release 0.1 wrote no number


@attrs.frozen(kw_only=True)
class Record:
    """Files are named from the output folder and known by their contents, so the folder can be copied."""

    files: dict[str, str | None] = attrs.field(factory=dict)  # those of the latest run, with their digests
    older: dict[str, str | None] = attrs.field(factory=dict)  # those that another script left
    script: str = ""
    settings: str | None = None  # a digest of what all the wells of the run shared
    key: str | None = None  # of that and of the well's own files; None if the well is never to be skipped
    used: dict[str, str | None] = attrs.field(factory=dict)  # the files that plugins imported or read
    summary: Any = None
    is_damaged: bool = False

    @property
    def owned(self) -> dict[str, str | None]:
        return self.older | self.files

    def write(self, path: Path) -> None:
        write_text(path, json.dumps({"format": _FORMAT, **attrs.asdict(self, recurse=False)}))


def read_record(path: Path) -> Record:
    """An empty one where there is none."""
    try:
        fields = json.loads(path.read_text(encoding="utf-8"))
        if fields.pop("format", None) != _FORMAT:
            return Record(older=dict(_of_release_0_1(path.parents[1], *e) for e in fields["written"].items()))
        record = Record(**fields)
        # Files are removed by these names, so none may lead out of the folder.
        if all(_is_a_plain_name(name.removeprefix(f"{path.parent.name}/")) for name in record.owned):
            return attrs.evolve(record, used=dict(record.used))
    except FileNotFoundError:
        return Record()
    except (OSError, ValueError, KeyError, TypeError, AttributeError):
        pass
    return Record(is_damaged=True)


def _is_a_plain_name(name: str) -> bool:
    return PureWindowsPath(name).name == name  # it takes both kinds of slash


def _of_release_0_1(folder: Path, written: str, stamp: list[int]) -> tuple[str, str | None]:
    """A file's name, and its digest if it looks unchanged. That release kept full paths, sizes and times."""
    *_, parent, name = PureWindowsPath(written).parts
    name = f"{parent}/{name}" if parent == ".petrokit" else name
    path, (size, time) = folder / name, stamp
    if not path.is_file() or path.stat().st_size != size:
        return name, None
    was_moved = Path(written).resolve() != path.resolve()  # a copy has new times
    return name, file_digest(path) if was_moved or path.stat().st_mtime_ns == time else None
