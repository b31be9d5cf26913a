"""Net sand in beds too thin for logs to resolve."""

from petrokit_logs.thin_beds import net_sand, sand_proportion, sand_proportion_fit  # noqa: F401
