"""Schedules, against counting the year's quarter hours one by one."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from heliosize.studies import InputError
from heliosize.studies.cases.load import LoadSpec
from support.input_files import demand, steps, year_at

YEAR = year_at(start="2001-01-01")  # from a Monday
NAMES = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"]
WEEKDAYS = {"window": ["08:00", "16:00"], "days": "Mon-Fri"}
shifts = st.tuples(
    st.sets(st.integers(0, 6), min_size=1),
    st.integers(0, 95),
    st.integers(1, 95),
    st.floats(0.1, 2),
)


@settings(max_examples=25, derandomize=True, deadline=None, database=None)
@given(
    shifts=st.lists(shifts, min_size=1, max_size=3),
    factors=st.lists(st.floats(0.1, 2), min_size=12, max_size=12),
    start=st.sampled_from(["2023-01-01", "2024-01-01", "2023-07-01"]),
)
def test_shifts_shutdowns_and_factors(shifts, factors, start):
    times = steps(start, minutes=15)
    level = np.zeros(len(times))
    for days, first, length, share in shifts:
        since = times - pd.Timedelta(minutes=15 * first)
        is_on = since.day_of_week.isin(days) & (since.hour * 4 + since.minute // 15 < length)
        level = np.maximum(level, share * is_on)
    date = times.month * 100 + times.day
    is_shut = (date >= 1224) | (date <= 102) | ((date >= 801) & (date <= 815))
    expected = 100 * level * np.array(factors)[times.month - 1] * ~is_shut

    tables = [
        {
            "days": [NAMES[day] for day in days],
            "window": [f"{q % 96 // 4:02}:{q % 4 * 15:02}" for q in (first, first + length)],
            "level": share,
        }
        for days, first, length, share in shifts
    ]
    stops = [["Dec 24", "2 January"], ["Aug 1", "Aug 15"]]
    found, _ = demand(
        year_at(start=start), duty="100 kW", shifts=tables, shutdowns=stops, monthly_factors=factors
    )
    np.testing.assert_allclose(found, expected.reshape(-1, 4).mean(axis=1), atol=1e-6)


@pytest.mark.parametrize(
    ("duty", "yearly"),
    [
        ("100 kW", 261 * 800),
        ("800 kWh/day", 261 * 800),
        ("4 MWh/week", 261 * 800),
        ("2 GWh/year", 2e6),
    ],
)
def test_what_a_total_stands_for(duty, yearly):
    assert demand(YEAR, duty=duty, **WEEKDAYS)[0].sum() == pytest.approx(yearly)


@pytest.mark.parametrize("key", ["makeup", "return_temperature"])
def test_a_duty_takes_more_water_in_months_of_warmer_feed(key):
    feed = [f"{10 + month} degC" for month in range(12)]
    process = LoadSpec.read({"temperature": "70 degC", "duty": "240 kW", key: feed})
    flow = process.profile(YEAR, 4000.0, 1000.0).flow
    assert flow[[0, -1]] == pytest.approx([1, 60 / 49])


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"shutdowns": [["03-04", "05-04"]]}, "is not a day of the year"),
        ({"shutdowns": [["Jan 1", "Dec 31"]]}, "never runs"),
        ({"monthly_factors": [1] * 11}, "needs twelve values"),
        ({"return_temperature": "40 degC"}, "replaces makeup"),
        ({"makeup": "80 degC"}, "must be below"),
        ({"days": "workday"}, "is not a weekday"),
    ],
)
def test_a_schedule_that_makes_no_sense_is_refused(keys, cause):
    with pytest.raises(InputError, match=cause):
        demand(YEAR, duty="100 kW", **keys)
