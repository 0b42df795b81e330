"""Quick cases for the studies that run many of them, and weather of several years."""

import pandas as pd
import pvlib

from heliosize.studies import load_case
from heliosize.studies.cli.app import run
from support.weather import GREENSBORO

STORAGE = "delicias"
FIXED_STORAGE = {
    "design.series": 5,
    "design.lines": 30,
    "design.flow": "0.1 kg/s",
    "design.tank_volume": "15 m^3",
}
DAY = {
    "name": "mean",
    "irradiation": "23 MJ/m^2",
    "peak": "900 W/m^2",
    "solar_noon": "12:00",
    "ambient": "20 degC",
    "stands_for": 365,
}
ONE_DAY = {"weather": {"days": [DAY]}}
FIXED_STEAM = ONE_DAY | {
    "collector": {"name": "generic-trough"},
    "design": {"series": 2, "lines": 30, "flow": "0.1 kg/s"},
}
QUICK_DAIRY = {
    "process.preheat": "external",
    "collector": {"name": "generic-evacuated-tube"},
    "design.series": [4, 30],
}
FIXED_DAIRY = {
    "design.series": 26,
    "design.lines": 62,
    "design.flow": "0.065 kg/s",
    "design.inlet_temperature": "55 degC",
}
PRICED_DAIRY = {
    "weather.days.stands_for": 300,
    "costs": {"collector": 300, "fuel": "17 /GJ", "tank": "500 /m^3", "interest": 0.05},
}


def storage(changes=None):
    return load_case(STORAGE, changes)


def fixed_storage(changes=None):
    return storage(FIXED_STORAGE | (changes or {}))


def write_years(path, sunshine, first=2013):
    """Greensboro's year again and again, with its light scaled by each of ``sunshine``."""
    typical, _ = pvlib.iotools.read_tmy3(GREENSBORO, map_variables=True)
    years = []
    for number, share in enumerate(sunshine):
        year = typical[["ghi", "dni", "dhi", "temp_air", "wind_speed"]].astype(float)
        year[["ghi", "dni", "dhi"]] *= share
        start = f"{first + number}-01-01 00:30"
        years.append(year.set_axis(pd.date_range(start, periods=8760, freq="h", tz="Etc/GMT+5")))
    site = "latitude: 36.1\nlongitude: -79.95\nelevation: 273\n"
    path.write_text(site + pd.concat(years).round(2).to_csv(index_label="time"))
    return path


def command(capsys, *arguments):
    """The exit status, standard output and standard error of ``heliosize ARGUMENTS``."""
    status = run([str(argument) for argument in arguments])
    return status, *capsys.readouterr()


def settings(values):
    return [part for key, value in values.items() for part in ("--set", f"{key}={value}")]
