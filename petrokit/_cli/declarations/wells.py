"""The commands that make, describe, convert and export wells."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option, Typer

from petrokit._cli.option_groups import with_option_groups
from petrokit._cli.options.export import ExportOptions
from petrokit._cli.options.wells import WellFile, WellOptions

app = Typer()


@app.command()
def demo(
    folder: Annotated[Path, Argument(metavar="[DIR]", help="Where to write.")] = Path("petrokit-demo"),
) -> None:
    """Write a synthetic field, run the shipped scripts on it, and write the report."""
    from petrokit._cli.commands.demo import demo_command

    demo_command(folder)


@app.command()
def init(
    folder: Annotated[
        Path, Argument(metavar="FOLDER", help="It holds the wells' logs, tops, surveys and core.")
    ],
) -> None:
    """Write FOLDER/study.toml, which says what belongs to each well, from the files there."""
    from petrokit._cli.commands.init import init_command

    init_command(folder)


@app.command()
@with_option_groups
def info(
    well: WellFile,
    as_json: Annotated[bool, Option("--json", help="Print JSON.")] = False,
    *,
    well_options: WellOptions,
) -> None:
    """Show a well's curves, zones and doubts, or what each well of a study has and lacks."""
    from petrokit._cli.commands.info import info_command

    info_command(well, well_options, as_json=as_json)


@app.command()
@with_option_groups
def convert(
    well: Annotated[Path, Argument(metavar="IN", help="A well file, or a study.")],
    output: Annotated[Path, Argument(metavar="OUT", help="A .las, .csv or .xlsx file.")],
    well_options: WellOptions,
) -> None:
    """Write a well in another format."""
    from petrokit._cli.commands.convert import convert_command

    convert_command(well, output, well_options)


@app.command()
@with_option_groups
def export(options: ExportOptions) -> None:
    """Write logs for a geomodel, with X, Y, TVDSS and zone codes, and the zone summary as a workbook."""
    from petrokit._cli.commands.export import export_command

    export_command(options)
