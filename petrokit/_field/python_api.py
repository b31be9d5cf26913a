"""`pk.run_field`: a script on many wells, from Python."""

import inspect
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from petrokit._base.errors import PetrokitError, collect_warnings, warn
from petrokit._base.names import listing
from petrokit._base.output import PathLike
from petrokit._field.environment import Environment
from petrokit._field.limits import Limits
from petrokit._field.messages import Kind, Messages
from petrokit._field.plan import FieldPlan, script_of
from petrokit._field.result import FieldRun
from petrokit._files import read
from petrokit._language import script as scripts
from petrokit._language.script import Request, Script
from petrokit._study import WellsGiven, find_wells

_READ_OPTIONS = list(inspect.signature(read).parameters)[1:]


def run_field(
    script: Script | PathLike | None,
    wells: WellsGiven,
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
    well: str | Iterable[str] = (),
    zone: str | Iterable[str] = (),
    top: Any = None,
    base: Any = None,
    pool: bool = False,
    force: bool = False,
    strict: bool = False,
    **read_options: Any,
) -> FieldRun:
    """Run a script on files, folders, patterns, wells or a study, as `petrokit run` does. See docs/fields.md.

    With no script, a study runs its own: `run_field(None, "study.toml", "out")`. `well` picks wells
    by name, and `zone`, `top` and `base` limit the run to part of each. A key of `parameters` such as
    "Hugin:RW" is for one zone. `read_options` are those of `read`. With no `output` folder nothing is
    written; with one, unchanged wells are skipped unless `force`. A well that fails is warned of and listed
    in `failures`; the rest finish. With `strict`, any failure or warning then raises a `PetrokitError`.
    `pool` runs the script once on all the wells together; see docs/pooling.md.
    """
    if unknown := set(read_options) - set(_READ_OPTIONS):
        raise PetrokitError(
            f"run_field has no argument {listing(unknown)}. Those of reading are: {listing(_READ_OPTIONS)}."
        )
    request = Request(
        forced=parameters or {},
        well_wide={},
        mapping=mapping or {},
        samples=samples,
        seed=seed,
        curves=[curves] if isinstance(curves, str) else curves,
    )
    with collect_warnings() as said:
        environment = Environment.load(plugins)
        compiled = script if isinstance(script, Script | None) else scripts.compile(script)
        found = find_wells(wells, read_options, well)
        plan = FieldPlan(
            compiled or script_of(found),
            found,
            request=request,
            output=output,
            html=html,
            parameter_table=parameter_table,
            environment=environment,
            limits=Limits.of(zone, top, base),
            force=force,
            is_picked=bool(well),
            is_pooled=pool,
        )
    messages = Messages(plan.sources, said, names_a_lone_well=True)
    run = plan.run(jobs, scheduler, messages.add)
    for kind, text in messages.lines(run):
        if kind is not Kind.NOTE:  # a safe guess is a warning here, as it is in `read`
            warn(text)
    if strict:
        messages.refuse_warnings(run)
    return run
