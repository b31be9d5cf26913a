"""Which of a file's frames or sheets to read."""

import re

from petrokit._base.errors import FileError, warn
from petrokit._base.names import counted, listing
from petrokit._base.output import PathLike
from petrokit._files.assembly.well_names import same_well, well_numbers
from petrokit._files.frame import Frame, Options
from petrokit._files.shared_files import frames_for
from petrokit._objects.well import Well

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


def read_named_frame(path: PathLike, name: str, options: Options, well: Well | None = None) -> Frame:
    """The sheet or data set of this name, else the one for this well, else the file's main one."""
    own_names = [well.name, *well_numbers(well)] if well else []
    frames = frames_for(path, options, own_names)
    if len(frames) == 1:
        return frames[0]
    words = {TOPS: "tops|picks|markers", SURVEY: "inclinometry|surveys?|deviation"}.get(name, re.escape(name))
    exact = [frame for frame in frames if re.fullmatch(words, frame.name, re.IGNORECASE)]
    partly = [frame for frame in frames if re.search(rf"\b({words})\b", frame.name, re.IGNORECASE)]
    own = [
        frame
        for frame in partly or frames
        if any(
            same_well(title, own_name)
            for title in (re.sub(words, "", frame.name, flags=re.IGNORECASE), frame.header.get("WELL", ""))
            for own_name in own_names
        )
    ]
    if exact or len(own) == 1 or len(partly) == 1:
        return (exact or own or partly)[0]
    chosen = choose_frame(own or frames, None)
    warn(
        f"{chosen.source}: read {chosen.name}, of {describe_frames(frames)}. "
        f"One called {name}, or after the well, would be preferred."
    )
    return chosen
