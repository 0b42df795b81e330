"""Sizing a once-through plant for a duty in a time window."""
