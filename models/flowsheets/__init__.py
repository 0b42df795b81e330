"""Plants: units linked by Ports and Arcs."""
