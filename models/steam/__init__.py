"""The units between a field that boils water and a process that takes saturated steam."""
