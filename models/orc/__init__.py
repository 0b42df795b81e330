"""The units of an organic Rankine cycle."""
