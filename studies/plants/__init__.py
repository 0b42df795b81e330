"""One package for each kind of plant: its case, and its model as the studies use it."""
