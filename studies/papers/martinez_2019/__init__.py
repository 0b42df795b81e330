"""Flat-plate networks with a warmer feed and a higher flow, for a fish cannery and a dairy."""

CITATION = (
    "Martínez-Rodríguez et al. (2019), Incorporating the concept of flexible operation in the "
    "design of solar collector fields for industrial applications"
)
