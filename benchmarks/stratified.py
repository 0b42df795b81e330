"""Sizing the Delicias plant with a stratified tank, beside the mixed one."""

from collections.abc import Iterator

from benchmarks.harness import Row, sam_year, weather_file, whole_command


def measure() -> Iterator[Row]:
    for nodes, most in ((1, None), (5, 400)):
        options = "--weather", weather_file(), "--set", f"tank.nodes={nodes}"
        seconds, _ = whole_command("size", "delicias", *options)
        what = f"Storage: the whole `size` command with tank.nodes = {nodes}"
        yield Row(what, seconds / sam_year(), at_most=most, note=f"{seconds:.1f} s")
