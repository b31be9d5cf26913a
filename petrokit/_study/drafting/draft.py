"""From a folder's files to a study."""

import os
from collections import Counter
from collections.abc import Container, Iterator
from pathlib import Path

import attrs

from petrokit._base.errors import FileError, PetrokitError, collect_warnings
from petrokit._base.names import listing
from petrokit._base.output import PathLike, write_text
from petrokit._base.text_decoding import read_text
from petrokit._files import read_cells
from petrokit._files.assembly.well_names import similar_wells
from petrokit._files.shared_files import SharedFiles
from petrokit._files.tables.headings import name_and_unit
from petrokit._language.script import open_script
from petrokit._study.drafting.contents import FoundFile, examine
from petrokit._study.drafting.owners import Owners
from petrokit._study.drafting.text import study_text
from petrokit._study.drafting.well_draft import WellDraft, draft_well
from petrokit._study.study import FILE_NAME

_FIRST_SCRIPT = "quicklook"
_RESULTS_MARK = ".petrokit"  # a folder that holds it is a run's or an export's output
_NOT_DATA = (".toml", ".md", ".py", ".ipynb", ".html", ".png", ".jpg", ".svg", ".doc", ".docx", ".pptx")


@attrs.frozen
class Draft:
    """`keys` are those at the top of the file, and `unplaced` gives each unused file's reason."""

    keys: dict[str, str | Path]
    wells: list[WellDraft]
    unplaced: dict[Path, str]

    @property
    def text(self) -> str:
        return study_text(self.keys, self.wells, self.unplaced)


def write_study(folder: PathLike, outputs: Container[str] = ()) -> Draft:
    """Writes FOLDER/study.toml, unless there is one. `outputs` names what earlier runs wrote there."""
    path = Path(folder) / FILE_NAME
    if os.path.lexists(path):
        raise FileError(f"{path} exists, and is left as it is. To start again, rename or delete it.")
    draft = draft_study(Path(folder), outputs)
    write_text(path, draft.text)
    return draft


def draft_study(folder: Path, outputs: Container[str] = ()) -> Draft:
    if not folder.is_dir():
        raise FileError(f"{folder} is not a folder. Give the one that holds the wells' files.")
    paths = list(_files_under(folder))
    # A run's copy of a well would displace the user's own logs. A folder of only outputs is meant as it is.
    paths = [path for path in paths if path.as_posix() not in outputs] or paths
    scripts = [path for path in paths if path.suffix.lower() == ".pk"]
    files = [examine(folder, path) for path in paths if path.suffix.lower() != ".pk"]
    # A well's own tops or survey go before the field's.
    owners = Owners(sorted(files, key=lambda file: len(file.wells) > 1))
    units = Counter(file.depth_unit for file in files if file.kind == "logs")
    depth_unit = "ft" if units["ft"] > units["m"] else "m"
    with SharedFiles(folder / file.path for file in files if len(file.wells) > 1).parsed_once():
        drafts = [draft_well(well, folder, depth_unit) for _, well in sorted(owners.wells.items())]
    wells = [draft for draft in drafts if draft.keys]

    keys: dict[str, str | Path] = {"name": folder.resolve().name or "Study"}
    script, unplaced = _script(folder, scripts)
    keys |= {"script": script, "depth_unit": depth_unit}
    for file in (file for file in files if file.kind == "parameters"):
        if "parameters" not in keys and _sets_parameters_of(script, folder, file):
            keys["parameters"] = file.path
        else:
            unplaced[file.path] = "it has neither measured depths nor parameters of the script"
    unplaced |= {file.path: file.remark for file in files if file.kind == "unknown"}
    unplaced |= {file.path: f"{file.table or file.kind}, but {why}" for file, why in owners.unplaced}
    for draft in drafts:
        for file, why in draft.left_out:
            if len(file.wells) > 1 and draft.keys:  # the file serves other wells
                draft.remarks.append(f"{file.path.as_posix()} is not used here: {why}")
            else:
                unplaced[file.path] = f"{file.table or file.kind} of {draft.name}, but {why}"
    if not wells:
        reasons = "".join(f"\n  {path.as_posix()}: {why}" for path, why in list(unplaced.items())[:10])
        raise FileError(f"{folder} holds no logs that can be read, so no study is written.{reasons}")
    _share_tops(keys, wells, {file.path: file.wells for file in files})
    return Draft(keys, wells, dict(sorted(unplaced.items())))


def _files_under(folder: Path) -> Iterator[Path]:
    """Every file that may be data, from `folder`. Hidden files and petrokit's own outputs are not."""
    for place, folders, names in os.walk(folder):
        here = Path(place)
        folders[:] = sorted(n for n in folders if n[0] != "." and not (here / n / _RESULTS_MARK).exists())
        for path in (here / name for name in sorted(names)):
            is_aside = path.name.casefold().startswith((".", "~$", "readme", "license", "licence"))
            if not is_aside and path.suffix.lower() not in _NOT_DATA and path.is_file():
                yield path.relative_to(folder)


def _script(folder: Path, paths: list[Path]) -> tuple[Path | str, dict[Path, str]]:
    """The folder's one script, else the shipped quick look; and those not chosen."""
    own = [path for path in paths if not _is_a_saved_result(folder / path)]
    if len(own) == 1:
        return own[0], {}
    return _FIRST_SCRIPT, dict.fromkeys(own, "one of several scripts. Name the one to run as script")


def _is_a_saved_result(path: Path) -> bool:
    try:
        return read_text(path, limit=10_000_000).startswith("# petrokit saved result")
    except PetrokitError:
        return False


def _sets_parameters_of(script: Path | str, folder: Path, file: FoundFile) -> bool:
    try:
        with collect_warnings():
            known = open_script(folder / script if isinstance(script, Path) else script).parameters
            cells = {
                name_and_unit(cell)[0].casefold() for row in read_cells(folder / file.path) for cell in row
            }
    except PetrokitError:
        return False
    # A zone or a well may well be called A or M.
    found = [name for name in known if name.casefold() in cells]
    return any(len(name) > 1 or name.upper() in file.curves for name in found)


def _share_tops(
    keys: dict[str, str | Path], wells: list[WellDraft], named: dict[Path, tuple[str, ...]]
) -> None:
    """The field's tops are named once, at the top. `named` has the wells that each file names."""
    counts = Counter(well.keys["tops"] for well in wells if "tops" in well.keys)
    for path, count in counts.most_common(1):
        if count > 1 and 2 * count >= len(wells):
            keys["tops"] = path
            for well in wells:
                if well.keys.setdefault("tops", False) == path:
                    del well.keys["tops"]
                elif well.keys["tops"] is False:
                    near = listing(similar_wells(well.name, named[path]), 6)
                    well.remarks.append(
                        f"{path.as_posix()} gives no tops under this name. If the well is one of its nearest "
                        f"({near}), call it that and delete tops = false."
                    )
