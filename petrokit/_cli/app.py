"""The `petrokit` command, put together from the groups in `declarations/`."""

from typing import Annotated

from typer import Exit, Option, Typer

from petrokit._cli.console import show
from petrokit._cli.declarations import language_server, plots, qc, scripts, wells, workbench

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


for _group in (wells, qc, scripts, plots, workbench, language_server):
    app.add_typer(_group.app)
