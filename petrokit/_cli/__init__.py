"""The command line. Data goes to stdout and messages to stderr."""

import atexit
import gc
import io
import os
import sys
import warnings
from typing import Any

from petrokit._base.errors import PetrokitError, PetrokitWarning


def _load_pint_without_dask() -> None:
    """pint imports dask wherever that is installed, for arrays that no command uses: an eighth of `eval`."""
    modules: dict[str, Any] = sys.modules
    if "dask" not in modules:
        modules["dask"] = None  # Python's sign that a module is not to be found
        try:
            import pint  # noqa: F401
        finally:
            del modules["dask"]


def main() -> None:
    """The `petrokit` command. A user's mistake ends in one message and status 1, never in a traceback."""
    # Loading the libraries makes many objects and no garbage, and collecting in vain is a tenth of `eval`.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    if len(sys.argv) > 1 and not {"--help", "--version"} & set(sys.argv):
        _load_pint_without_dask()
    from petrokit._cli.app import app
    from petrokit._cli.console import say

    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a console may not be able to show every character
            stream.reconfigure(errors="replace")

    def show(message: Any, category: type, *place: Any, **more: Any) -> None:
        say(
            f"warning: {message}"
            if category is PetrokitWarning
            else f"warning: {category.__name__}: {message}"
        )

    warnings.showwarning = show
    try:
        app(prog_name="petrokit")
    except PetrokitError as error:
        say(f"error: {error}")
        sys.exit(1)
    except BrokenPipeError:  # as when the output is piped into `head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python complains again on exit
        sys.exit(1)
    except (OSError, MemoryError) as error:
        say(f"error: {error or 'There is not enough memory.'}")
        sys.exit(1)
