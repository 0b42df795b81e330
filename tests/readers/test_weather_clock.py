"""Whatever clock a weather file keeps, each value ends up at its own local standard time."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from heliosize.studies import InputError
from support.input_files import MADRID, SYDNEY, assert_is, read_weather, sky, wall_clock, write

HOUR = pd.Timedelta(hours=1)
DELHI, LIMA, KASHGAR = (28.6, 77.2, 5.5), (-12.0, -77.0, -5), (39.5, 76.0, 8)
SAMOA, TROMSO = (-13.8, -171.8, 13), (69.6, 19.0, 1)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "site.dat"


@settings(max_examples=10, derandomize=True, deadline=None, database=None)
@given(
    site=st.sampled_from([MADRID, SYDNEY, DELHI, LIMA, KASHGAR, SAMOA, TROMSO]),
    start=st.sampled_from(["2023-01-01", "2024-01-01", "2023-07-01", "2022-03-15"]),
    marks=st.sampled_from([0, 0.5, 1]),
    spelling=st.sampled_from(["%Y-%m-%dT%H:%M:%S", "%d.%m.%Y %H:%M", "%m/%d/%y %I:%M %p"]),
    marks_of_table=st.sampled_from([",.", ";,", "\t.", "\t,"]),
)
def test_any_site_period_and_spelling(
    tmp_path_factory, site, start, marks, spelling, marks_of_table
):
    truth, (sep, decimal) = sky(site, start), marks_of_table
    stamps = (truth.index + marks * HOUR).strftime(spelling)
    path = write(tmp_path_factory.mktemp("w") / "w.csv", truth, stamps, sep=sep, decimal=decimal)
    series = read_weather(path, site)
    assert_is(series, truth)
    assert (series.years, series.warnings) == (1, ())


@pytest.mark.parametrize(("minutes", "years"), [(15, 1), (60, 3)])
def test_steps_and_several_years(path, minutes, years):
    truth = sky(years=years, minutes=minutes)
    series = read_weather(write(path, truth))
    assert_is(series, truth)
    assert (series.step, series.years) == (60 * minutes, years)
    assert [year.years for year in series.split_years()] == [1] * years


@pytest.mark.parametrize("site", [SYDNEY, LIMA, DELHI])
@pytest.mark.parametrize("header", ["Time (UTC)", "utc_timestamp"])
def test_utc_is_moved_to_local_time(path, site, header):
    truth = sky(site)
    series = read_weather(write(path, truth, truth.index - site[2] * HOUR, header), site)
    assert_is(series, truth)
    assert not series.warnings


@pytest.mark.parametrize("hours", [-10, -2, 3])
def test_a_shifted_clock_is_corrected_and_reported(path, hours):
    truth = sky(SYDNEY)
    series = read_weather(write(path, truth, truth.index + hours * HOUR), SYDNEY)
    assert_is(series, truth)
    assert ("ahead of" if hours > 0 else "behind") + " the sun" in series.warnings[0]


@pytest.mark.parametrize(
    ("site", "zone"), [(MADRID, "Europe/Madrid"), (SYDNEY, "Australia/Sydney")]
)
@pytest.mark.parametrize("told", ["offsets", "zone", "nothing"])
def test_daylight_saving_is_taken_out(path, site, zone, told):
    truth = sky(site)
    stamps = wall_clock(truth.index, site[2], zone)
    write(path, truth, stamps if told == "offsets" else stamps.tz_localize(None))
    assert_is(read_weather(path, site, **({"time_zone": zone} if told == "zone" else {})), truth)


def test_daylight_saving_that_leaves_no_gap_is_seen_in_the_sun_and_can_be_named(path):
    truth = sky()
    shown = truth.set_axis(wall_clock(truth.index, 1, "Europe/Madrid").tz_localize(None))
    write(path, shown[~shown.index.duplicated()].reindex(truth.index, method="ffill"))
    assert "as with daylight saving" in read_weather(path).warnings[0]
    np.testing.assert_allclose(read_weather(path, time_zone="Europe/Madrid").ghi, truth["ghi"])


@pytest.mark.parametrize("midnight", ["24:00", "00:00"])
def test_days_that_end_at_midnight(path, midnight):
    truth = sky(start="2024-01-01")
    times = [f"{hour:02}:00" for hour in range(1, 24)] + [midnight]
    frame = truth.assign(Hour=times * 366)
    assert_is(read_weather(write(path, frame, truth.index.strftime("%d/%m/%Y"), "Date")), truth)


def test_a_leap_year_without_its_leap_day(path):
    truth = sky(start="2024-01-01")
    truth = truth[truth.index.day_of_year != 60]
    series = read_weather(write(path, truth))
    assert_is(series, truth)
    assert series.years == 1


def test_a_leap_year_of_8760_rows_is_completed(path):
    series = read_weather(write(path, sky(start="2024-01-01")[:8760]))
    assert (len(series), series.years) == (8784, 1)
    assert "last day was copied" in series.warnings[0]


def test_months_from_different_years_are_one_year(path):
    truth = sky(start="2001-01-01")
    stamps = [f"{1990 + 7 * t.month % 13}{t:-%m-%d %H:%M}" for t in truth.index]
    assert_is(read_weather(write(path, truth, stamps)), truth)


def test_newest_row_first(path):
    assert_is(read_weather(write(path, sky()[::-1])), sky())


def test_a_part_year_beyond_whole_ones_is_left_out(path):
    series = read_weather(write(path, sky(years=3)[: 24 * 500]))
    assert_is(series, sky(years=3)[:8760])
    assert "the last 135 days were left out" in series.warnings[0]


def test_less_than_a_year_is_refused(path):
    with pytest.raises(InputError, match=r"site.dat: ends at row 7201 after 300.0 days"):
        read_weather(write(path, sky()[:7200]))


@pytest.mark.parametrize("site", [SYDNEY, LIMA, MADRID, (9.0, 38.7, 3)])
def test_a_latitude_of_the_wrong_sign_is_refused(path, site):
    with pytest.raises(InputError, match="latitude"):
        read_weather(write(path, sky(site)[["ghi", "temp_air"]]), (-site[0], *site[1:]))


def test_a_longitude_of_the_wrong_sign_is_refused(path):
    with pytest.raises(InputError, match="negative west of Greenwich"):
        read_weather(write(path, sky(LIMA)), (-12, 77, -5))


@pytest.mark.parametrize(
    "titles",
    [
        ["Latitude: -12.0", "Longitude: -77.0", "Elevation: 305 m", "Time zone: UTC-5"],
        ["Lat 12 S, Lon 77 W, Elev 1000 ft, TZ -5"],
        ["latitude = 12.0 south", "longitude = 77.0° West", "altitude = 305", "tz = -5"],
        ["Latitude (°S),Longitude (°W),Elevation (ft),Time zone", "12,77,1000,-5"],
        ["Latitude (S negative): -12", "Longitude: 283", "Elevation (m): 305", "UTC offset: -5"],
    ],
)
def test_the_site_is_read_from_titles(path, titles):
    site = read_weather(write(path, sky(LIMA), titles=titles), None).site
    assert np.degrees([site.latitude, site.longitude]) == pytest.approx([-12, -77])
    assert (site.elevation, site.utc_offset) == pytest.approx((305, -5 * 3600), abs=0.3)


@pytest.mark.parametrize("longitude", ["77.0 O", "77°02' W"])
def test_a_longitude_is_never_half_read(path, longitude):
    with pytest.raises(InputError, match="does not state its longitude"):
        read_weather(write(path, sky(LIMA), titles=["Lat: -12", f"Lon: {longitude}"]), None)
