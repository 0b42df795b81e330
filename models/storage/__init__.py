"""The tank, and the units between it, the field and the process."""
