"""`petrokit info` on a study, or on several wells: what each has and lacks."""

import json
from collections import Counter
from typing import Any

from petrokit._base.errors import PetrokitError, collect_warnings
from petrokit._base.names import counted, listing
from petrokit._cli.console import emit, progress, say, show
from petrokit._objects.curve import extent
from petrokit._objects.depth_unit import readable_depth
from petrokit._objects.display import number, text_table
from petrokit._study import Wells, WellSource
from petrokit._units.families import family_named

_MOST_FAMILIES = 10
_LACKING = "-"


def info_on_wells(wells: Wells, *, as_json: bool) -> None:
    found = []
    with progress(len(wells.sources)) as advance, wells.sharing_files():
        for source in wells.sources:
            found.append(_facts(source))
            advance("error" in found[-1])
    good = [facts for facts in found if "error" not in facts]
    if as_json:
        emit(json.dumps({"name": wells.name, "wells": found}, indent=2) + "\n")
    else:
        show(": ".join(filter(None, [wells.name, counted(len(found), "well")])))
        for table in (_contents(good), _logs(good)) if good else ():
            show(f"\n{table}")
        say("note: Add --well NAME for a well's curves and warnings. `petrokit qc` checks their logs.")
    if failed := [facts for facts in found if "error" in facts]:
        for facts in failed:
            say(f"error: {facts['name']}: {facts['error']}")
        raise SystemExit(1)


def _facts(source: WellSource) -> dict[str, Any]:
    """A well as --json gives it. It is small, so that a field's wells are never all in memory."""
    try:
        with collect_warnings() as said:
            well = source.read_mapped()
            depth = readable_depth(well.depth)
            families = {c.family.name: c.family for c in well.curves.values() if c.family and c.valid}
            # What a script gets when it asks by the family's usual name.
            best = {name: well.curves.find(family.mnemonics[0]) for name, family in families.items()}
    except PetrokitError as error:
        return {"name": source.name, "error": str(error)}
    datum = None if well.survey is None else well.survey.datum
    mapped = {name.upper(): mnemonic for name, mnemonic in source.mapping.items()}
    top, base = extent(depth)
    return {
        "name": well.name,
        "top": top,
        "base": base,
        "depth_unit": depth.unit,
        "families": {name: mapped.get(c.name.upper(), c.name) for name, c in best.items() if c and c.valid},
        "zones": list(well.zones),
        "survey": well.survey is not None,
        "datum": None if datum is None else f"{datum:.6g}",
        "tables": {name: len(table) for name, table in well.tables.items()},
        "warnings": list(dict.fromkeys([*well.warnings, *said])),
    }


def _contents(wells: list[dict[str, Any]]) -> str:
    rows = [
        [
            well["name"],
            _LACKING
            if well["top"] is None
            else f"{number(well['top'], 5)} to {number(well['base'], 5)} {well['depth_unit']}",
            str(len(well["zones"]) or _LACKING),
            "yes" if well["survey"] else _LACKING,
            well["datum"] or _LACKING,
            listing(well["tables"], 4) if well["tables"] else _LACKING,
            str(len(well["warnings"])),
        ]
        for well in wells
    ]
    return text_table(["well", "logged", "zones", "survey", "datum", "tables", "warnings"], rows)


def _logs(wells: list[dict[str, Any]]) -> str:
    """Each well's curve of the commonest families, under the name by which a script asks for it."""
    counts = Counter(name for well in wells for name in well["families"])
    names = [name for name, _ in counts.most_common(_MOST_FAMILIES)]
    headings = [family.mnemonics[0] for name in names if (family := family_named(name))]
    rows = [[well["name"], *(well["families"].get(name, _LACKING) for name in names)] for well in wells]
    return text_table(["well", *headings], rows)
