"""A linear Fresnel collector with a mini-channel absorber: its optics and its receiver."""

CITATION = (
    "Castillo et al. (2019), Optical and Thermal Assessment of a Linear Fresnel Collector Using a "
    "Minichannel Absorber Tube for Medium Temperature Applications"
)
