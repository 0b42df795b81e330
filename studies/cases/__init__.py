"""Case files: the tables that describe a plant, and how they are loaded."""
