"""Collectors. Each kind is one subpackage with a ``spec`` and a ``block``."""
