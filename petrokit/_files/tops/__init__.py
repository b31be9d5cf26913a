"""Formation tops: from a table's columns to picks, and from picks to zones."""

from petrokit._files.tops.reader import as_zones, own_tops

__all__ = ["as_zones", "own_tops"]
