"""Inputs that say the same thing give the same solar fraction."""

import pandas as pd
import pytest

from heliosize.studies import load_case, simulate
from support.input_files import PVLIB, monthly_means, read_weather, steps, write
from support.shared import shared_file

DESIGN = {"series": 5, "lines": 32, "flow": "0.1 kg/s", "tank_volume": "25 m^3"}
WATER = {"temperature": "90 degC", "makeup": "20 degC"}


def solar_fraction(weather, **tables):
    weather = weather if isinstance(weather, dict) else {"file": str(weather)}
    changes = {"weather": weather, "design": DESIGN, "field": {}, "limits.min_solar_fraction": None}
    result = simulate(load_case("delicias", changes | tables))
    assert abs(result.performance.balance_error) < 1e-6
    return result.performance.solar_fraction


def test_the_two_pvgis_files():
    csv, epw = (shared_file(f"data/weather/pvgis_45N_8E.{kind}") for kind in ("csv", "epw"))
    assert solar_fraction(csv) == pytest.approx(solar_fraction(epw), abs=0.003)


def test_a_schedule_and_the_same_load_as_a_file(tmp_path):
    times = steps("2001-01-01", minutes=15)
    hour = times.hour + times.minute / 60
    is_on = (hour >= 6.5) & (hour < 17.25) & (times.day_of_week < 5) & (times.month != 8)
    path = write(tmp_path / "load.csv", pd.DataFrame({"Heat (kWh)": 50.0 * is_on}, times))
    when = {"window": ["06:30", "17:15"], "days": "mon-fri", "shutdowns": [["Aug 1", "Aug 31"]]}
    scheduled, metered = (
        solar_fraction(PVLIB / "723170TYA.CSV", process=WATER | keys)
        for keys in (when | {"duty": "200 kW"}, {"file": str(path)})
    )
    assert metered == pytest.approx(scheduled, abs=0.002)


def test_a_year_and_its_monthly_means():
    path = shared_file("data/weather/el_paso.tmy3")
    made = solar_fraction({"monthly": monthly_means(read_weather(path, None))})
    assert made == pytest.approx(solar_fraction(path), abs=0.03)


@pytest.mark.parametrize(
    "name", ["epw_700260_barrow.epw", "psm4_colorado_2023_30min.csv", "psm4_fairbanks_ghi_only.csv"]
)
def test_polar_half_hourly_and_incomplete_years_run(name):
    assert 0.05 < solar_fraction(shared_file(f"data/weather/{name}")) < 0.9
