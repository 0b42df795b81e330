"""The cases that come with the package."""

from importlib import resources

from heliosize.models.errors import InputError
from heliosize.models.spec import did_you_mean

_FOLDER = resources.files("heliosize.studies") / "examples"


def example_names() -> list[str]:
    names = (entry.name for entry in _FOLDER.iterdir())
    return sorted(name.removesuffix(".toml") for name in names if name.endswith(".toml"))


def example_text(name: str) -> str:
    if name not in (names := example_names()):
        raise InputError(name, f"is not a bundled example; {did_you_mean(name, names)}")
    return (_FOLDER / f"{name}.toml").read_text(encoding="utf-8")
