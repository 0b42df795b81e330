"""The command line. Each file in ``commands`` is a command, with a function ``command``."""

from heliosize.studies.cli.app import main

__all__ = ["main"]
