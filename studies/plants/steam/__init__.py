"""A field that boils water from a drum, beside a boiler, for a process that takes steam."""
