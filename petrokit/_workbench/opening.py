"""From the arguments of `petrokit open` to a project, with the study and the script that it may need."""

from collections.abc import Callable
from pathlib import Path

import attrs

from petrokit._base.errors import PetrokitError, collect_warnings
from petrokit._language.parse.used_files import read_script
from petrokit._language.script import open_script, shipped_scripts
from petrokit._study import find_wells
from petrokit._study.study import FILE_NAME
from petrokit._workbench.documents import Documents, save_as_new, unused_path
from petrokit._workbench.editing.study import relative, with_keys
from petrokit._workbench.project import Arguments, Project

_STARTER = "quicklook"
_USUAL_NAME = "interpretation.pk"


def script_and_wells(words: list[str]) -> tuple[str | None, tuple[Path, ...]]:
    """The first word is the script if it ends in .pk, or is a shipped script's name and no file's."""
    first = words[0] if words else ""
    has_script = first.lower().endswith(".pk") or (first in shipped_scripts() and not Path(first).exists())
    wells = tuple(Path(word).absolute() for word in words[has_script:])
    if not wells:
        raise PetrokitError(
            "There is no well to open. Give a study, a folder or well files: petrokit open FOLDER"
        )
    return first if has_script else None, wells


def open_project(script: str | None, arguments: Arguments, tell: Callable[[str], object]) -> Project:
    """`tell` is told of each file that is written. None that exists is replaced."""
    if len(arguments.wells) == 1 and arguments.wells[0].is_dir():
        arguments = _with_study_of_folder(arguments, tell)
    with collect_warnings():  # the page shows them
        wells = find_wells(arguments.wells, arguments.reading, arguments.picked)
        # A mistyped name is refused here, before a script is written for it.
        only = wells.sources[0].read() if len(wells.sources) == 1 else None
    study = arguments.study
    folder = wells.study_files[0].parent if wells.study_files else Path.cwd()
    if script is not None:
        open_script(script)  # raises, with the nearest names
        path = Path(script) if Path(script).is_file() else shipped_scripts()[Path(script).stem]
        if path.resolve() in {shipped.resolve() for shipped in shipped_scripts().values()}:
            path = _own_copy(path.stem, folder / path.name, tell)
    elif isinstance(wells.script, Path):
        path = wells.script if wells.script.exists() else _own_copy(_STARTER, wells.script, tell)
    else:
        # A study that names a shipped script means that one, and not a file that happens to lie beside it.
        path = unused_path(folder / _USUAL_NAME) if wells.script and study else folder / _USUAL_NAME
        path = _own_copy(wells.script or _STARTER, path, tell)
        if study is not None:
            documents = Documents()
            text = with_keys(documents.text(study), None, {"script": relative(path, folder)})
            documents.change("naming the script", {study: text})
            tell(f"{study.name} now names it as its script.")
    read_script(path)  # refuses what is not text
    project = Project(path.absolute(), arguments)
    if only is not None:
        project.keep(wells.sources[0], only)
    return project


def _with_study_of_folder(arguments: Arguments, tell: Callable[[str], object]) -> Arguments:
    study = arguments.wells[0] / FILE_NAME
    if not study.exists():
        if arguments.reading:
            return arguments  # the options say what belongs to each file
        from petrokit._study.drafting import write_study

        write_study(arguments.wells[0])
        tell(f"Wrote {study} from the files in its folder. Its comments say what to check.")
    return attrs.evolve(arguments, wells=(study,))


def _own_copy(shipped: str, path: Path, tell: Callable[[str], object]) -> Path:
    """A shipped script is never edited. A copy from an earlier opening is taken up again."""
    if path.resolve() == shipped_scripts()[shipped].resolve():
        path = path.with_name(_USUAL_NAME)
    if path.exists():
        tell(f"Opening {path}, which is there already.")
        return path
    tell(f"Starting from a copy of {shipped}: {path}")
    return save_as_new(path, read_script(shipped_scripts()[shipped]))
