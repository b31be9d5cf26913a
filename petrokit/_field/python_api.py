"""`pk.run_field`: a script on many wells, from Python."""

import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from petrokit._base.errors import PetrokitError, warn
from petrokit._base.names import listing
from petrokit._base.output import PathLike
from petrokit._field import resume
from petrokit._field.one_well import WellSummary
from petrokit._field.plan import FieldPlan
from petrokit._field.result import FieldRun
from petrokit._field.well_files import ReadOptions, find_wells
from petrokit._language import script as scripts
from petrokit._language.script import Request, Script
from petrokit._models.registry import load_plugin_file
from petrokit._objects.well import Well

_READ_OPTIONS = (
    "tops",
    "survey",
    "datum",
    "tables",
    "units",
    "merge",
    "name",
    "frame",
    "decimal",
    "skip_bad_rows",
    "columns",
    "depth_unit",
)


def run_field(
    script: Script | PathLike,
    wells: PathLike | Well | Iterable[PathLike | Well],
    output: PathLike | None = None,
    *,
    parameters: Mapping[str, Any] | None = None,
    parameter_table: PathLike | None = None,
    mapping: Mapping[str, str] | None = None,
    samples: int = 0,
    seed: int = 0,
    curves: Sequence[str] = (),
    jobs: int = 1,
    scheduler: str | None = None,
    plugins: Iterable[PathLike] = (),
    html: bool = True,
    **read_options: Any,
) -> FieldRun:
    """Run a script on files, folders, patterns or wells, as `petrokit run` does. See docs/fields.md.

    `read_options` are those of `read`. With no `output` folder nothing is written. A well that fails is
    warned of and listed in `failures`; the rest finish.
    """
    if unknown := set(read_options) - set(_READ_OPTIONS):
        raise PetrokitError(
            f"run_field has no argument {listing(unknown)}. Those of reading are: {listing(_READ_OPTIONS)}."
        )
    files = load_plugins(plugins)
    compiled = script if isinstance(script, Script) else scripts.compile(script)
    request = Request(
        forced=parameters or {},
        well_wide={},
        mapping=mapping or {},
        samples=samples,
        seed=seed,
        curves=[curves] if isinstance(curves, str) else curves,
    )
    plan = FieldPlan(
        compiled,
        find_wells(wells),
        reading=ReadOptions(read_options),
        request=request,
        parameter_table=parameter_table,
        output=output,
        plugins=files,
        html=html,
    )
    run = plan.run(jobs, scheduler, _warn_of)
    for message in run.warnings:
        warn(message)
    return run


def _warn_of(summary: WellSummary) -> None:
    for text in filter(None, (*summary.warnings, summary.error)):
        warn(f"{summary.well}: {text}")


def load_plugins(files: Iterable[PathLike]) -> dict[Path, str]:
    """Runs each plugin file. Gives its path with a digest, by which an edit is noticed later."""
    paths = [Path(file).resolve() for file in ([files] if isinstance(files, str | os.PathLike) else files)]
    for path in paths:
        load_plugin_file(path)
    return {path: resume.digest_of(files=[path]) or "" for path in paths}
