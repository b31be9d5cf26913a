"""Which of a file's frames or sheets to read."""

from petrokit._base.errors import FileError, warn
from petrokit._base.names import counted, listing
from petrokit._base.output import PathLike
from petrokit._files.formats import read_frames
from petrokit._files.frame import Frame, Options

TOPS, SURVEY = "tops", "inclinometry"  # as LAS 3.0 calls these data sets


def describe_frames(frames: list[Frame]) -> str:
    return listing(f"{f.name} ({len(f):,} rows, {counted(len(f.columns), 'column')})" for f in frames)


def choose_frame(frames: list[Frame], wanted: str | int | None) -> Frame:
    """The frame asked for, else the one with the most columns."""
    if wanted is None:
        return max(frames, key=lambda frame: (not frame.auxiliary, len(frame) > 0, len(frame.columns)))
    by_key = {str(number): frame for number, frame in enumerate(frames, 1)}
    by_key |= {frame.name.casefold(): frame for frame in frames}
    if str(wanted).casefold() not in by_key:
        raise FileError(f"{frames[0].source} has no frame {wanted}. It has: {describe_frames(frames)}.")
    return by_key[str(wanted).casefold()]


def read_named_frame(path: PathLike, name: str, options: Options) -> Frame:
    """The sheet or data set of this name, else the file's main one."""
    frames = read_frames(path, options)
    names = (name.casefold(), "survey") if name == SURVEY else (name.casefold(),)
    named = next((frame for frame in frames if frame.name.casefold() in names), None)
    chosen = choose_frame(frames, None) if named is None else named
    if named is None and len(frames) > 1:
        warn(
            f"{chosen.source}: read {chosen.name}, of {describe_frames(frames)}. "
            f"One called {name} would be preferred."
        )
    return chosen
