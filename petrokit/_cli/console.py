"""What the commands print."""

import contextlib
import re
import sys
from collections.abc import Callable, Iterable, Iterator

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")  # a file's text must not drive the terminal


def say(text: str) -> None:
    """A message for the user, on stderr."""
    print(_CONTROL.sub("?", text), file=sys.stderr, flush=True)


def show(text: str) -> None:
    """Output for the user to read, on stdout."""
    print(_CONTROL.sub("?", text), flush=True)


def emit(text: str) -> None:
    """Output for a program: UTF-8 when piped, whatever the console's code page."""
    if sys.stdout.isatty() or not hasattr(sys.stdout, "buffer"):
        show(text.rstrip("\n"))
    else:
        sys.stdout.buffer.write(text.encode("utf-8"))
        sys.stdout.buffer.flush()


def tell(notes: Iterable[str], warnings: Iterable[str], prefix: str = "") -> None:
    """Notes and then warnings, on stderr. `prefix` names the well where there are several."""
    for note in notes:
        say(f"note: {prefix}{note}")
    for warning in warnings:
        say(f"warning: {prefix}{warning}")


@contextlib.contextmanager
def progress(total: int) -> Iterator[Callable[[bool], None]]:
    """Gives a function to call after each well, with whether it failed. There is a bar only on a terminal."""
    if total < 2 or not sys.stderr.isatty():
        yield lambda has_failed: None
        return
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    with Progress(
        *Progress.get_default_columns(), MofNCompleteColumn(), console=Console(stderr=True), transient=True
    ) as bar:
        task = bar.add_task("Wells", total=total)
        failed = 0

        def advance(has_failed: bool) -> None:
            nonlocal failed
            failed += has_failed
            bar.update(task, advance=1, description=f"Wells, {failed:,} failed" if failed else "Wells")

        yield advance
