"""Curves' provenance as free text in a LAS file's ~Other section."""

import re
from collections.abc import Mapping

from petrokit._objects.curve import Provenance

SIGNATURE = "# Written by petrokit"
_TITLE = "Provenance of "
_BLOCK = re.compile(
    rf"^{_TITLE}(.+)((?:\n  (?:source|equation|parameter|input|model): .*)+)\n?", re.MULTILINE
)


def provenance_lines(name: str, history: Provenance) -> list[str]:
    pairs = {"parameter": history.parameters, "input": history.inputs, "model": history.models}
    entries = [
        *([f"source: {history.source}"] if history.source else []),
        *(f"equation: {equation}" for equation in history.equations),
        *(f"{label}: {key} = {value}" for label, found in pairs.items() for key, value in found.items()),
    ]
    return (
        [_TITLE + " ".join(name.split()), *("  " + " ".join(entry.split()) for entry in entries)]
        if entries
        else []
    )


def take_provenance(other: str) -> tuple[str, Mapping[str, Provenance]]:
    """The text without its provenance blocks, and what they say by curve."""
    return _BLOCK.sub("", other), {name: _parse(block) for name, block in _BLOCK.findall(other)}


def _parse(block: str) -> Provenance:
    entries = [line.strip().partition(": ")[::2] for line in block.strip().split("\n")]

    def labelled(label: str) -> list[str]:
        return [text for found, text in entries if found == label]

    def pairs(label: str) -> dict[str, str]:
        parts = (text.partition(" =") for text in labelled(label))
        return {key: value.strip() for key, _, value in parts}

    return Provenance(
        source="".join(labelled("source")),
        equations=tuple(labelled("equation")),
        parameters=pairs("parameter"),
        inputs=pairs("input"),
        models=pairs("model"),
    )
