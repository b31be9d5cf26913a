"""The commands that draw."""

from pathlib import Path
from typing import Annotated

from typer import Option, Typer

from petrokit._cli.option_groups import with_option_groups
from petrokit._cli.options.wells import WellFile, WellOptions

app = Typer()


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
