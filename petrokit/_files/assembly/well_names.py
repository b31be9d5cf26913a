"""Whether two names or numbers are those of one well."""

import re
from collections.abc import Iterable
from functools import lru_cache

from petrokit._base.names import nearest
from petrokit._objects.well import Well

_COUNTRIES = ("no", "uk", "gb", "dk", "nl")
_CANADIAN_UWI = re.compile(r"1\w\w\d{9}[we]\d{2,3}")


def same_well(first: str, second: str) -> bool:
    """Whether two names are one bore, whatever their case, punctuation and country prefix.

    An API number of 10, 12 or 14 digits is the same bore if the sidetrack is: digits 11 and 12, or 00.
    """
    (country, key), (its_country, its_key) = well_key(first), well_key(second)
    return bool(key) and key == its_key and (country == its_country or not country or not its_country)


def is_api_number(text: str) -> bool:
    return re.fullmatch(r"\d{9,14}|\d\d?[- ]\d{3}[- ][\d,]{5,6}([- ]?\d\d){0,2}", text) is not None


@lru_cache(maxsize=4096)
def well_key(name: str) -> tuple[str, tuple[str, ...]]:
    """Equal for two spellings of one name: the country prefix, and the runs of letters and of digits."""
    runs = re.findall(r"\d+|[^\W\d_]+", name.casefold())
    whole = "".join(runs)
    if is_api_number(name.strip()) or (whole.isdigit() and 10 <= len(whole) <= 14):
        whole = "0" * (len(whole) % 2) + whole  # a spreadsheet drops the zero of states 01 to 09
        return "", (whole.ljust(12, "0")[:12],)
    if _CANADIAN_UWI.fullmatch(whole):
        return "", (whole[:14], whole[14:].lstrip("0"))
    key: list[str] = []
    for run in runs:
        if key and not run.isdigit() and not key[-1].isdigit():
            key[-1] += run
        else:
            key.append(run.lstrip("0") or "0")
    return (key[0], tuple(key[1:])) if len(key) > 2 and key[0] in _COUNTRIES else ("", tuple(key))


def well_numbers(well: Well) -> list[str]:
    """The UWI and API number in the well's header."""
    uwi, api, other = (well.header.get(key, "").strip() for key in ("UWI", "API", "APIN"))
    return list(filter(None, [uwi, api, other if is_api_number(other) else ""]))


def similar_wells(name: str, wells: Iterable[str]) -> list[str]:
    """Its bores, as 15/9-19 A and SR are of 15/9-19. Failing that, the nearest spellings."""
    wells, stem = list(wells), well_key(name)[1]
    bores = [well for well in wells if well_key(well)[1][: len(stem)] == stem]
    return bores or nearest(name, wells, count=4, cutoff=0)
