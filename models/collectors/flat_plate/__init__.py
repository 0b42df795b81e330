"""The glazed flat plate of Martínez-Rodríguez et al. (2018, 2019)."""
