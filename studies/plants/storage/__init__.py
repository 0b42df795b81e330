"""A field that charges a tank, from which a process draws hot water all year."""
