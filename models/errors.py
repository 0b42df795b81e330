"""The error raised for anything that a user can mend in their input."""

from collections.abc import Iterable
from typing import Any, Self


class InputError(ValueError):
    """Bad input. Each problem is a case key (or a file name, or "") and what is wrong with it.

    Raised inside a spec's validator, the key is relative to that spec.
    """

    def __init__(self, key: str, message: str) -> None:
        super().__init__(key, message)
        self.problems = [(key, message)]

    @classmethod
    def together(cls, problems: Iterable[tuple[str, str]]) -> Self:
        """One error that reports several problems."""
        listed = list(problems)
        error = cls(*listed[0])
        error.problems = listed
        return error

    def __str__(self) -> str:
        return "\n".join(f"{key}: {text}" if key else text for key, text in self.problems)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self).together, (self.problems,)
