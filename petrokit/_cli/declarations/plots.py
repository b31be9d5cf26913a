"""The commands that draw."""

from typer import Typer

from petrokit._cli.option_groups import with_option_groups
from petrokit._cli.options.plots import PlotOptions
from petrokit._cli.options.wells import WellFiles, WellOptions

app = Typer()


@app.command()
@with_option_groups
def plot(well: WellFiles, *, options: PlotOptions, well_options: WellOptions) -> None:
    """Draw a well's logs, or a correlation panel of several wells."""
    from petrokit._cli.commands.plot import plot_command

    plot_command(well, options, well_options)
