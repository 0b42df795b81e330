"""A concentrating photovoltaic module that preheats the fluid of an organic Rankine cycle."""

CITATION = (
    "Kurşun (2020), Using the low concentrated photovoltaic module as a preheater in an organic "
    "Rankine cycle"
)
