"""Weather files: `read.read_weather` turns any of them into one checked series."""
