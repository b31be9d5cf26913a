"""The command that serves editors."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option, Typer

from petrokit._cli.option_groups import with_option_groups
from petrokit._cli.options.scripts import Plugins
from petrokit._cli.options.wells import WellOptions

app = Typer()


@app.command()
@with_option_groups
def lsp(
    wells: Annotated[
        list[Path] | None, Argument(metavar="[WELL...]", help="Wells to check against, in place of a study.")
    ] = None,
    plugins: Plugins = None,
    stdio: Annotated[bool, Option("--stdio", hidden=True)] = True,  # editors add it unasked
    *,
    well_options: WellOptions,
) -> None:
    """Serve an editor a script's errors, fixes, units and names, on stdin and stdout."""
    from petrokit._cli.commands.lsp import lsp_command

    lsp_command(wells or [], well_options, plugins or [])
