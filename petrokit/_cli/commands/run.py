"""`petrokit run`."""

from petrokit._base.errors import PetrokitError
from petrokit._base.names import counted
from petrokit._cli.console import progress, say, show, tell
from petrokit._cli.options.scripts import RunOptions
from petrokit._field.one_well import WellSummary
from petrokit._field.plan import FieldPlan
from petrokit._field.python_api import load_plugins
from petrokit._field.result import FieldRun
from petrokit._field.well_files import ReadOptions, find_wells
from petrokit._language.run.blocks import usable_cores
from petrokit._language.script import open_script


def run_command(options: RunOptions, is_quiet: bool = False) -> tuple[FieldPlan, FieldRun]:
    """`is_quiet` leaves out notes, warnings and the summary, but not errors."""
    plan = _plan(options)
    is_one_well = len(plan.sources) == 1
    notes_told: set[str] = set()  # most notes hold for every well, and are told for the first alone
    skipped: list[str] = []
    with progress(len(plan.sources)) as advance:

        def on_each(summary: WellSummary) -> None:
            if summary.error and is_one_well:
                raise PetrokitError(summary.error)
            if summary.error:
                say(f"error: {summary.well}: {summary.error}")
            elif not is_quiet:
                notes = [note for note in summary.notes if note not in notes_told]
                tell(notes, summary.warnings, "" if is_one_well else f"{summary.well}: ")
            notes_told.update(summary.notes)
            if summary.was_skipped:
                skipped.append(summary.well)
            advance()

        try:
            run = plan.run(
                usable_cores() if options.jobs is None else options.jobs, options.scheduler, on_each
            )
        except KeyboardInterrupt:
            say("Stopped. Run the same command again to go on; finished wells are kept.")
            raise SystemExit(130) from None  # the shells' status for Ctrl-C
    if not is_quiet:
        tell((), run.warnings)
        if run.report:
            show(f"{run}\n")
        unchanged = f" ({len(skipped):,} unchanged since the last run)" if skipped else ""
        failed = f"; {len(run.failures):,} failed" if run.failures else ""
        say(f"{counted(len(run.wells), 'well')} in {options.output}{unchanged}{failed}.")
    return plan, run


def _plan(options: RunOptions) -> FieldPlan:
    plugins = load_plugins(options.script_options.plugins or ())
    script, sources = open_script(options.script), find_wells(options.wells or [])
    curves = [name.strip() for names in options.curves or () for name in names.split(",") if name.strip()]
    request = options.script_options.request()._replace(
        samples=options.samples, seed=options.seed, curves=curves
    )
    return FieldPlan(
        script,
        sources,
        reading=ReadOptions(options.well_options.for_read()),
        request=request,
        parameter_table=options.parameter_table,
        output=options.output,
        plugins=plugins,
        html=options.html,
    )
