"""The commands that run and check scripts."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option, Typer

from petrokit._cli.option_groups import with_option_groups
from petrokit._cli.options.scripts import Plugins, RunOptions, ScriptName, ScriptOptions
from petrokit._cli.options.wells import WellFile, WellOptions

app = Typer()


@app.command()
@with_option_groups
def run(options: RunOptions) -> None:
    """Run a script on wells. Writes one LAS a well, report.csv and report.html."""
    from petrokit._cli.commands.run import run_command

    _, field_run = run_command(options)
    if field_run.failures:
        raise Exit(1)


@app.command("eval")
@with_option_groups
def evaluate(
    well: WellFile,
    statements: Annotated[str, Argument(metavar="STATEMENTS", help="Such as 'VSH = (GR - 20)/100'.")],
    well_options: WellOptions,
    script_options: ScriptOptions,
) -> None:
    """Run statements on a well, and print the depth and each output as CSV."""
    from petrokit._cli.commands.eval import eval_command

    eval_command(well, statements, well_options, script_options)


@app.command()
@with_option_groups
def check(
    script: ScriptName,
    well: Annotated[Path | None, Argument(metavar="[WELL]", help="A well to check it against.")] = None,
    show_code: Annotated[bool, Option("--show-code", help="Print the numpy that it runs.")] = False,
    *,
    well_options: WellOptions,
    script_options: ScriptOptions,
) -> None:
    """Show what a script needs, how each line is read, and its errors."""
    from petrokit._cli.commands.check import check_command

    check_command(script, well, well_options, script_options, show_code=show_code)


@app.command()
def models(
    name: Annotated[
        str | None, Argument(metavar="[NAME]", help="A model, a plugin, or part of a name.")
    ] = None,
    plugins: Plugins = None,
) -> None:
    """List the models, or describe one."""
    from petrokit._cli.commands.models import models_command

    models_command(name, plugins or [])
