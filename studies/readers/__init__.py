"""Readers of the files that users bring: text, tables, weather, loads and collector libraries."""
