"""Values with units, as people write them."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from heliosize.models import quantities as q

FLUX = q.Unit("W/m**2/K", "1 W/m^2/K")


@pytest.mark.parametrize(
    ("unit", "spellings", "si"),
    [
        (q.TEMPERATURE, ["95 degC", "95 °C", "95°C", "95 C", "203 °F", "368.15 K"], 368.15),
        (q.MASS_FLOW, ["0.05 kg/s", "0,05 kg/s", "180 kg/h", "3 kg/min"], 0.05),
        (q.MASS_FLOW, ["6 L/min", "6 lpm", "0.36 m³/h", "0.36 m3/h"], 0.099849),
        (q.POWER, ["4401 kWh/day", "15.8436 GJ/day", "183.375 kW"], 183_375),
        (q.PRESSURE, ["2 bar", "2 bara", "200 kPa", "0.98675 barg"], 2e5),
        (FLUX, ["3.5 W/m^2/K", "3.5 W/(m²·K)", "3.5 W/m2K", "3.5 W m-2 K-1", "3.5 W/m²°C"], 3.5),
    ],
)
def test_spellings_agree(unit, spellings, si):
    assert [unit.read(text) for text in spellings] == pytest.approx([si] * len(spellings))


@pytest.mark.parametrize(
    ("given", "words"),
    [
        (95, 'needs a unit, for example "95 degC"'),
        ("95", "needs a unit"),
        ("95 kg", "wrong kind of unit"),
        ("95 blorps", "not a known unit"),
        ("hot", "does not start with a number"),
        ("1,250 K", "could mean 1250 or 1.250"),
        ("1e999 K", "too large"),
        ("1 K^9^9^9", "not a known unit"),
    ],
)
def test_what_cannot_be_read_says_why(given, words):
    with pytest.raises(ValueError, match=words):
        q.TEMPERATURE.read(given)


def test_a_total_for_the_day_is_told_from_a_rate():
    demand = q.Rated(q.POWER, q.Unit("W", "15.85 GJ/day"))
    assert demand.read("24 kWh/day").while_running(3600) == pytest.approx(24e3)
    assert demand.read("24 kW").while_running(3600) == pytest.approx(24e3)


@settings(derandomize=True, max_examples=50, deadline=None, database=None)
@given(st.floats(200, 1000), st.integers(0, 86_400))
def test_what_is_written_reads_back(kelvin, seconds):
    assert q.TEMPERATURE.read(q.TEMPERATURE.write(kelvin)) == pytest.approx(kelvin, rel=1e-12)
    assert q.read_clock(q.write_clock(seconds)) == seconds
