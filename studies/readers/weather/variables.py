"""A weather table's columns, found by their usual names and put in SI."""

from dataclasses import replace

import numpy as np

from heliosize.models.conditions.exposure import Array
from heliosize.models.errors import InputError
from heliosize.models.quantities import TEMPERATURE, Unit
from heliosize.models.unit_text import ZERO_CELSIUS
from heliosize.studies.readers.column import Column
from heliosize.studies.readers.weather.formats import WeatherFile, not_weather
from heliosize.studies.readers.weather.options import WeatherColumns

_LIGHT = ("", " irradiance", " radiation", " irradiation")


def _spellings(*stems: str) -> tuple[str, ...]:
    return tuple(stem + word for stem in stems for word in _LIGHT)


_NAMES = {
    "ghi": (
        *("GHI", "G(h)", "GlobHor", "ALLSKY_SFC_SW_DWN", "Globalstrahlung", "radiación global"),
        *_spellings("global horizontal", "global", "shortwave", "solar"),
    ),
    "dni": (
        *("DNI", "Gb(n)", "BNI", "DN", "BeamNor", "ALLSKY_SFC_SW_DNI"),
        *_spellings("direct normal", "beam normal", "beam"),
    ),
    "dhi": (
        *("DHI", "Gd(h)", "DIF", "DF", "DiffHor", "ALLSKY_SFC_SW_DIFF", "Diffusstrahlung"),
        *_spellings("diffuse horizontal", "diffuse"),
    ),
    "ambient": (
        *("temp_air", "dry bulb", "dry bulb temperature", "air temperature", "air temp", "T2m"),
        *("ambient temperature", "ambient temp", "ambient", "temperature_2m", "Tamb", "Tair"),
        *("Tdry", "outdoor temperature", "Lufttemperatur", "temperature", "temperatur"),
        *("temperatura", "temp", "Ta", "T"),
    ),
    "wind": (
        *("wind speed", "Wspd", "WS10m", "wind_speed_10m", "WS", "WS2M", "WindVel", "wind"),
        *("wind velocity", "Windgeschwindigkeit"),
    ),
}
# PVGIS's hourly series, on a plane that has been checked to be level.
_LEVEL_PLANE = {"ghi": "G(i)", "dhi": "Gd(i)"}
# Outside these, a value is a code for "missing" (-999, 9999, 99.9 °C) or a fault.
_POSSIBLE = {
    "ghi": (0.0, 1800.0),  # a sensor's offset at night is no gap, since nights are not filled
    **dict.fromkeys(("dni", "dhi"), (-50.0, 1800.0)),
    "ambient": (ZERO_CELSIUS - 75, ZERO_CELSIUS + 60),
    "wind": (-1.0, 75.0),
}
_WARMEST_YEAR = ZERO_CELSIUS + 36
_SPEED = Unit("m/s", "2 m/s")


def find_variables(file: WeatherFile, named: WeatherColumns | None) -> dict[str, Column]:
    """Those of ghi, dni, dhi, ambient and wind that the file has."""
    table, found = file.table, {}
    for variable, names in _NAMES.items():
        header = getattr(named, variable, None)
        column = table.named(header) if header else table.find(*names)
        if not column and file.kind.startswith("PVGIS") and variable in _LEVEL_PLANE:
            column = table.find(_LEVEL_PLANE[variable])
        if column:
            found[variable] = column
    if "ghi" not in found and not ("dhi" in found and ("dni" in found or table.find("Gb(i)"))):
        raise not_weather(table, "no GHI (name its header in weather.columns.ghi)")
    return found


def read_variable(
    variable: str, column: Column, step: float, file: WeatherFile, notes: list[str]
) -> Array:
    """In SI, with NaN for what is missing or impossible."""
    if (column.unit or "").lower() in ("h", "n", "i"):  # PVGIS's planes
        column = replace(column, unit=None)
    if variable == "ambient":
        values = _air_temperature(column, file.is_plain, notes)
    elif variable == "wind":
        values = column.in_si(_SPEED, "m/s")
    else:
        values = column.in_si(Unit("W/m**2", "800 W/m^2", also=(("J/m**2", 1 / step),)), "W/m^2")
    low, high = _POSSIBLE[variable]
    return np.where((values >= low) & (values <= high), np.maximum(values, 0), np.nan)


def _air_temperature(column: Column, is_plain: bool, notes: list[str]) -> Array:
    numbers = column.numbers()
    usable = numbers[(numbers > -90) & (numbers < 900) & (numbers != 99.9)]
    if not usable.size or (not np.ptp(usable) and not usable[0]):
        return np.full(len(numbers), np.nan)
    is_kelvin = 240 < np.median(usable) < 320 and np.percentile(usable, 1) > 190
    values = column.in_si(TEMPERATURE, "K" if is_kelvin else "degC")
    if (middle := np.median(values[np.isin(numbers, usable)])) > _WARMEST_YEAR:
        cause = f"column {column.header!r} lies around {middle - ZERO_CELSIUS:.0f} °C"
        raise InputError(column.source, f'{cause}; state its unit, as in "{column.name} (degF)"')
    if is_plain and not column.unit and not is_kelvin and column.header != "temp_air":
        notes.append(f"column {column.header!r} has no unit, and was read as °C")
    return values
