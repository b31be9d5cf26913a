"""The command that checks the quality of logs."""

from typing import Annotated

from typer import Option, Typer

from petrokit._cli.option_groups import with_option_groups
from petrokit._cli.options.scripts import Plugins
from petrokit._cli.options.wells import WellFiles, WellOptions

app = Typer()


@app.command()
@with_option_groups
def qc(
    wells: WellFiles,
    as_json: Annotated[bool, Option("--json", help="Print every finding as JSON.")] = False,
    show_all: Annotated[bool, Option("--all", help="List every stretch, not only the longest.")] = False,
    plugins: Plugins = None,
    *,
    well_options: WellOptions,
) -> None:
    """List bad data by curve and depth. It changes nothing."""
    from petrokit._cli.commands.qc import qc_command

    qc_command(wells, well_options, plugins or [], as_json=as_json, show_all=show_all)
