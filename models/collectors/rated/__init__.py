"""Collectors known by their test certificate."""
