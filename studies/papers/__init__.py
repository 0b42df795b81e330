"""The papers' results, recomputed.

Each paper is a package ``<author>_<year>``. Its ``__init__`` holds only a ``CITATION``, and its
``results`` module has a function ``fill(sheet)`` that adds rows, tables and figures to a `Sheet`.
"""
