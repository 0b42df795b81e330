"""A linear Fresnel collector with a mini-channel absorber, after Castillo et al."""
