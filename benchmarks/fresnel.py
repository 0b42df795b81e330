"""The linear Fresnel collector: tracing rays, and sizing a steam plant over a year."""

from collections.abc import Iterator

from benchmarks.harness import Row, median_seconds, sam_year, weather_file, whole_command
from heliosize.models.collectors.fresnel.tracer import trace
from heliosize.studies import load_case

_RAYS = 1_000_000


def measure() -> Iterator[Row]:
    section = load_case("fresnel-steam").collector.section
    seconds = median_seconds(lambda: trace(section, rays=_RAYS), 3)
    yield Row("Fresnel: a million rays", seconds / sam_year(), at_most=20, note=f"{seconds:.2f} s")

    arguments = "size", "fresnel-steam", "--weather", weather_file()
    seconds, megabytes = whole_command(*arguments, repeats=1)
    what = "Steam: the whole `size` command, over a year"
    yield Row(what, seconds / sam_year(), at_most=400, note=f"{seconds:.1f} s, {megabytes:.0f} MB")
