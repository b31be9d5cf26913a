"""`petrokit run`."""

from pathlib import Path

from petrokit._base.errors import PetrokitError, collect_warnings
from petrokit._base.names import counted
from petrokit._cli.console import progress, say, show, tell
from petrokit._cli.options.scripts import RunOptions
from petrokit._field.environment import Environment
from petrokit._field.limits import Limits
from petrokit._field.messages import Kind, Messages
from petrokit._field.one_well import WellSummary
from petrokit._field.plan import FieldPlan, script_of
from petrokit._field.result import FieldRun
from petrokit._language.run.blocks import usable_cores
from petrokit._language.script import open_script
from petrokit._study import is_study


def run_command(options: RunOptions, is_quiet: bool = False) -> tuple[FieldPlan, FieldRun]:
    """`is_quiet` leaves out notes, warnings and the summary, but not errors."""
    try:
        with collect_warnings() as said:
            plan = _plan(options)
    except PetrokitError:
        tell((), said)  # they may be the cause
        raise
    messages, skipped = Messages(plan.sources, said), 0
    try:
        with progress(len(plan.sources)) as advance:

            def on_each(summary: WellSummary) -> None:
                nonlocal skipped
                if summary.error and len(plan.sources) == 1:
                    raise PetrokitError(summary.error)
                messages.add(summary)
                skipped += summary.was_skipped
                advance(bool(summary.error) and not summary.is_outside)

            jobs = usable_cores() if options.jobs is None else options.jobs
            run = plan.run(jobs, options.scheduler, on_each)
    except KeyboardInterrupt:
        _tell(messages.lines(), is_quiet)
        say("Stopped. Run the same command again to go on; finished wells are kept.")
        raise SystemExit(130) from None  # the shells' status for Ctrl-C
    except PetrokitError:
        _tell(messages.lines(), is_quiet)
        raise
    _tell(messages.lines(run), is_quiet)
    if not is_quiet:
        tell(plan.notes, ())
        if run.report:
            show(f"{run}\n")
        unchanged = f" ({skipped:,} unchanged since the last run)" if skipped else ""
        failed = f"; {len(run.failures):,} failed" if run.failures else ""
        say(f"{counted(len(run.wells), 'well')} in {options.output}{unchanged}{failed}.")
    if options.strict:
        messages.refuse_warnings(run)
    return plan, run


def _tell(lines: list[tuple[Kind, str]], only_failures: bool) -> None:
    for kind, text in lines:
        if kind is Kind.FAILURE or not only_failures:
            say(f"{kind.label}: {text}")


def _plan(options: RunOptions) -> FieldPlan:
    environment = Environment.load(options.script_options.plugins or ())
    paths = options.wells or []
    if is_study(Path(options.script)):  # then there is no script among the arguments
        if late := next((path for path in paths if path.suffix.lower() == ".pk"), None):
            raise PetrokitError(f"The script comes first: petrokit run {late} {options.script}")
        wells = options.well_options.find([Path(options.script), *paths])
        script = script_of(wells)
    else:
        script = open_script(options.script)
        wells = options.well_options.find(paths)
    curves = [name.strip() for names in options.curves or () for name in names.split(",") if name.strip()]
    request = options.script_options.request()._replace(
        samples=options.samples, seed=options.seed, curves=curves
    )
    return FieldPlan(
        script,
        wells,
        request=request,
        output=options.output,
        html=options.html,
        parameter_table=options.parameter_table,
        environment=environment,
        limits=Limits.of(options.zones, options.top, options.base),
        force=options.force,
        is_picked=bool(options.well_options.picked),
        is_pooled=options.pool,
    )
