"""`petrokit convert`."""

from pathlib import Path

from petrokit._base.names import counted
from petrokit._cli.console import say
from petrokit._cli.options.wells import WellOptions


def convert_command(path: Path, output: Path, well_options: WellOptions) -> None:
    wells = well_options.find(path)
    wells.refuse_as_output(output)
    well = wells.one().read_mapped()
    well.write(output)
    say(f"Wrote {output}: {counted(len(well), 'row')}, {counted(len(well.curves), 'curve')}.")
