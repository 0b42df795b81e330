"""Evacuated tubes and a mixed tank for an absorption chiller, laid out for the least payback."""

CITATION = (
    "Venegas-Reyes et al. (2019), Parametric methodology to optimize the sizing of solar collector "
    "fields in series-parallel arrays"
)
