"""Declares the commands, with their arguments and help. Their work is in `commands/`.

Each imports its module only when it is called, so that `--help` and the other commands do not wait for it.
"""

from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option, Typer

from petrokit._cli.console import show
from petrokit._cli.option_groups import with_option_groups
from petrokit._cli.options import Plugins, RunOptions, ScriptName, ScriptOptions, WellFile, WellOptions

app = Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
)


def _version(is_asked: bool) -> None:
    if is_asked:
        from importlib.metadata import version

        show(f"petrokit {version('petrokit')}")
        raise Exit


@app.callback()
def _petrokit(
    version: Annotated[
        bool, Option("--version", callback=_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Well-log interpretation with units checked. Start with: petrokit demo"""


@app.command()
def demo(
    folder: Annotated[Path, Argument(metavar="[DIR]", help="Where to write.")] = Path("petrokit-demo"),
) -> None:
    """Write a synthetic field, run the shipped scripts on it, and write the report."""
    from petrokit._cli.commands.demo import demo_command

    demo_command(folder)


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
@with_option_groups
def info(
    well: WellFile,
    as_json: Annotated[bool, Option("--json", help="Print JSON.")] = False,
    *,
    well_options: WellOptions,
) -> None:
    """Show a well's curves, units and zones, and what is doubtful in its file."""
    from petrokit._cli.commands.info import info_command

    info_command(well, well_options, as_json=as_json)


@app.command()
@with_option_groups
def convert(
    well: Annotated[Path, Argument(metavar="IN", help="A well file.")],
    output: Annotated[Path, Argument(metavar="OUT", help="A .las, .csv or .xlsx file.")],
    well_options: WellOptions,
) -> None:
    """Write a well in another format."""
    from petrokit._cli.commands.convert import convert_command

    convert_command(well, output, well_options)


@app.command()
@with_option_groups
def plot(
    well: WellFile,
    output: Annotated[Path, Option("-o", "--output", metavar="FILE", help="A .png, .svg or .pdf file.")],
    top: Annotated[str | None, Option(metavar="DEPTH", help="Where to start: 3100, or '3100 m'.")] = None,
    base: Annotated[str | None, Option(metavar="DEPTH", help="Where to end.")] = None,
    zone: Annotated[str | None, Option(metavar="NAME", help="Plot this zone only.")] = None,
    tracks: Annotated[
        list[str] | None, Option("--track", metavar="A,B", help="The curves of one track.")
    ] = None,
    layout: Annotated[Path | None, Option(metavar="FILE.pk", help="A template.")] = None,
    *,
    well_options: WellOptions,
) -> None:
    """Draw a well's logs."""
    from petrokit._cli.commands.plot import plot_command

    plot_command(
        well, output, well_options, top=top, base=base, zone=zone, tracks=tracks or [], template=layout
    )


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
