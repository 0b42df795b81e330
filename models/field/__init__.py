"""Collectors in series and parallel, with their pipes."""
