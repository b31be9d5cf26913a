"""Work that takes a while, and so is done beside the tuning: the run on all wells, and the print."""

import os
import re
import shlex
import subprocess
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from petrokit._base.errors import collect_warnings
from petrokit._field.environment import Environment
from petrokit._field.one_well import WellSummary
from petrokit._field.plan import FieldPlan
from petrokit._language.run.blocks import usable_cores
from petrokit._language.script import Request, Script
from petrokit._objects.well import Well
from petrokit._plots import plot_well
from petrokit._plots.content.layout import Track
from petrokit._workbench.documents import unused_path
from petrokit._workbench.editing.study import relative
from petrokit._workbench.project import Project
from petrokit._workbench.views.summary import headline_of


class Stopped(Exception):
    """The user asked for the run to stop."""


def results_folder(project: Project) -> Path:
    return project.folder / f"{project.script_path.stem}_results"


def field_plan(project: Project, script: Script) -> FieldPlan:
    arguments = project.arguments
    return FieldPlan(
        script,
        project.wells(),
        request=Request({}, {}, arguments.mapping),
        output=results_folder(project),
        html=True,
        parameter_table=arguments.parameter_table,
        environment=Environment.load(arguments.plugins),
        is_picked=bool(arguments.picked),
    )


def run_field(plan: FieldPlan, on_well: Callable[[dict[str, Any]], object]) -> list[str]:
    """Tells `on_well` of each well as it finishes; that may raise `Stopped`. Gives the run's own warnings."""

    def on_each(summary: WellSummary) -> None:
        outcome = {
            "error": summary.error,
            "warnings": summary.warnings,
            "headline": headline_of(summary.rows),
        }
        on_well({"well": summary.well, **outcome})

    # One core is left for the page.
    return list(plan.run(max(usable_cores() - 1, 1), None, on_each).warnings)


def command_line(project: Project, options: Sequence[str]) -> str:
    """The command that gives what the page shows. `options` are the words that it was opened with."""
    arguments = project.arguments
    paths = [project.script_path, *arguments.wells]
    words = ["petrokit", "run", *(_shortest(path) for path in paths)]
    words += options if arguments is project.given else [f"--plugin={path}" for path in arguments.plugins]
    words += ["-o", _shortest(results_folder(project))]
    return subprocess.list2cmdline(words) if os.name == "nt" else shlex.join(words)


def _shortest(path: Path) -> str:
    return min(relative(path, Path.cwd()), path.as_posix(), key=len)


def make_print(
    folder: Path, stem: str, well: Well, tracks: Sequence[Track], **view: Any
) -> tuple[Path, list[str]]:
    """A PDF that replaces no earlier one, and what was doubtful in it. `view` is as for `well.plot`."""
    parts = filter(None, [stem, view.get("zone"), str(view["scale"]).replace(":", "-")])
    name = re.sub(r"[^\w-]+", "_", "_".join(parts)).strip("_")[:150]
    path = unused_path(folder / "prints" / f"{name}.pdf")
    with collect_warnings() as said:
        plot_well(well, path, layout=list(tracks), **view)
    return path, said
