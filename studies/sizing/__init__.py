"""Sizing and simulating: from a case to a result."""
