"""The command that opens the workbench."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option, Typer

from petrokit._cli.option_groups import with_option_groups
from petrokit._cli.options.forms import option
from petrokit._cli.options.scripts import Plugins
from petrokit._cli.options.wells import WellOptions

app = Typer()


@app.command("open")
@with_option_groups
def open_workbench(
    words: Annotated[
        list[str],
        Argument(metavar="[SCRIPT] WELL...", help="A .pk file if you have one; a study, a folder or files."),
    ],
    no_browser: Annotated[bool, Option("--no-browser", help="Only print the address.")] = False,
    port: Annotated[
        int,
        Option(metavar="N", min=0, max=65535, help="The port; a free one unless given.", show_default=False),
    ] = 0,
    parameter_table: Annotated[
        Path | None, option("--parameter-table", "FILE", "Parameters by well and zone.")
    ] = None,
    mapping: Annotated[
        list[str] | None, option("--map", "NAME=MNEMONIC", "Use this curve for a script's name.")
    ] = None,
    plugins: Plugins = None,
    *,
    well_options: WellOptions,
) -> None:
    """Tune a script in your browser, while looking at the logs."""
    from petrokit._cli.commands.open import open_command

    open_command(
        words,
        well_options,
        parameter_table=parameter_table,
        mapping=mapping or [],
        plugins=plugins or [],
        port=port,
        has_browser=not no_browser,
    )
