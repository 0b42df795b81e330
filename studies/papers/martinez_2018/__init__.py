"""Design curves for flat plates in series, and a nixtamalization plant."""

CITATION = (
    "Martínez-Rodríguez et al. (2018), Targeting the maximum outlet temperature of solar collectors"
)
