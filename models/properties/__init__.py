"""Fluid properties, as smooth functions that a block can use in its equations."""
