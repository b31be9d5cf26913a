"""`petrokit convert`."""

from pathlib import Path

from petrokit._base.names import counted
from petrokit._cli.console import say
from petrokit._cli.options.wells import WellOptions


def convert_command(path: Path, output: Path, well_options: WellOptions) -> None:
    well_options.refuse_as_output(output, path)
    well = well_options.read(path)
    well.write(output)
    say(f"Wrote {output}: {counted(len(well), 'row')}, {counted(len(well.curves), 'curve')}.")
