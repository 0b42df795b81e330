"""Sizing on design days, as whole commands."""

from collections.abc import Iterator

from benchmarks.harness import Row, sam_year, whole_command

_SEASONS = {
    "winter": (18.87, 808.37),
    "spring": (27.84, 1021),
    "summer": (28.99, 1004),
    "fall": (24.28, 972),
}


def _four_seasons() -> str:
    days = (
        f'{{name="{name}", irradiation="{total} MJ/m^2", peak="{peak} W/m^2", '
        'solar_noon="12:37:30", ambient="19 degC"}'
        for name, (total, peak) in _SEASONS.items()
    )
    return f"weather.days=[{', '.join(days)}]"


def measure() -> Iterator[Row]:
    yield Row("`--help`", whole_command("--help")[0] / sam_year())
    seconds, megabytes = whole_command("size", "dairy")
    yield Row("`size dairy`, the whole command", seconds / sam_year(), at_most=60)
    yield Row("`size dairy`, peak memory", megabytes, "MB", at_most=500)
    seconds, _ = whole_command("size", "dairy", "--set", _four_seasons())
    yield Row("`size dairy` on four seasons, with storage", seconds / sam_year(), at_most=200)
