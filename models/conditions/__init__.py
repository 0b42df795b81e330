"""Sun, air and load: what a plant is exposed to. None of it depends on a decision."""
