"""Net sand in beds too thin for logs to resolve."""

from petrokit_logs.thin_beds import (  # noqa: F401
    core_description,
    gamma_ray_count,
    net_sand,
    ranking,
    sand_proportion,
    sand_proportion_fit,
    thomas_stieber,
)
