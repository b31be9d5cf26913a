"""`petrokit plot`."""

from pathlib import Path

from petrokit._base.errors import PetrokitError
from petrokit._cli.console import say
from petrokit._cli.options.wells import WellOptions


def plot_command(
    path: Path,
    output: Path,
    well_options: WellOptions,
    *,
    top: str | None,
    base: str | None,
    zone: str | None,
    tracks: list[str],
    template: Path | None,
) -> None:
    if tracks and template:
        raise PetrokitError("Give --track or --layout, not both.")
    if zone and (top or base):
        raise PetrokitError("Give --zone, or --top and --base, not both.")
    well_options.refuse_as_output(output, path)
    well = well_options.read(path)
    layout = template or [[name.strip() for name in track.split(",")] for track in tracks] or None
    if zone:
        well.zones[zone].plot(output, layout=layout)
    else:
        well.plot(output, top=top, base=base, layout=layout)
    say(f"Wrote {output}.")
