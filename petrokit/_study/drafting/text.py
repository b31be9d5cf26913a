"""A drafted study as the text of study.toml, with its comments."""

import re
import textwrap
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from petrokit._study.drafting.well_draft import WellDraft
from petrokit._study.keys import WELL_KEYS, as_key, quoted
from petrokit._study.study import FORMAT

_WIDTH = 110
_OPENING = (
    "Drafted by petrokit init. Paths start from this folder. A key above the first well holds for every "
    "well, unless the well has its own. A file that does not name its well was placed by what it, or its "
    "folder, is called. See what each well has and lacks with: petrokit info study.toml"
)


def study_text(keys: Mapping[str, Any], wells: Sequence[WellDraft], unplaced: Mapping[Path, str]) -> str:
    lines = [*_comment(_OPENING), f"format = {FORMAT}", *(_line(*item) for item in keys.items())]
    for well in wells:
        lines += ["", f"[wells.{quoted(well.name)}]"]
        lines += [line for remark in well.remarks for line in _comment(remark)]
        lines += [_line(key, well.keys[key]) for key in WELL_KEYS if key in well.keys]
        if well.to_do:
            lines += _comment(f"TO DO: {well.to_do}")
        if well.guessed_units:
            lines += _comment(
                "These units are guessed from the values. Check them, and remove the # to confirm."
            )
            lines.append(f"# {_line('units', well.guessed_units)}")
    if unplaced:
        lines += ["", "# Not placed:"]
        lines += [
            line for path, why in unplaced.items() for line in _comment(f"{path.as_posix()}: {why}", "#   ")
        ]
    return "\n".join([*lines, ""])


def _comment(text: str, start: str = "# ") -> list[str]:
    """Whatever a file is called, its name cannot end the comment and become a key."""
    plain = re.sub(r"[\x00-\x1f\x7f\ud800-\udfff]", " ", text).rstrip(".") + "."
    later = start if start == "# " else start + "    "
    return textwrap.wrap(
        plain,
        _WIDTH,
        initial_indent=start,
        subsequent_indent=later,
        break_long_words=False,
        break_on_hyphens=False,
    )


def _line(key: str, value: Any) -> str:
    return f"{as_key(key)} = {_value(value)}"


def _value(value: Any) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, list):
        return f"[{', '.join(map(_value, value))}]"
    if isinstance(value, dict):
        return f"{{ {', '.join(_line(*item) for item in value.items())} }}"
    return quoted(value.as_posix() if isinstance(value, Path) else value)
