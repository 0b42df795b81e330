"""The Fresnel collector of the catalogue, with changes."""

from heliosize.models.collectors.spec import read_collector
from heliosize.studies.cases.collector import catalogue


def fresnel_spec(kind="printed", **changes):
    return read_collector(catalogue()[f"minichannel-fresnel-{kind}"] | changes)
