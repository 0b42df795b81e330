"""The year made from monthly means, days drawn from a year, and light on a tilted plane."""

import numpy as np
import pandas as pd
import pvlib
import pytest

from heliosize.models.conditions.drawn_days import Draw
from heliosize.models.conditions.monthly import MonthlyWeather
from heliosize.models.conditions.synthetic_year import synthetic_year
from heliosize.models.conditions.transposition import expose
from heliosize.studies import InputError
from support.input_files import PVLIB, SYDNEY, monthly_means, read_weather, sky, write
from support.shared import shared_file


@pytest.fixture(params=["723170TYA.CSV", "703165TY.csv", "epw_700260_barrow.epw", "southern"])
def real(request, tmp_path):
    if request.param == "southern":
        return read_weather(write(tmp_path / "site.csv", sky(SYDNEY)), SYDNEY)
    path = PVLIB / request.param
    return read_weather(path if path.exists() else shared_file(f"data/weather/{path.name}"), None)


def made_from(real, **changes):
    return synthetic_year(MonthlyWeather.read(monthly_means(real) | changes))


def by_month(series, values):
    return pd.Series(values, series.times).groupby(series.times.month).mean().to_numpy()


def test_the_made_year_keeps_its_means_and_is_always_the_same(real):
    made = made_from(real)
    for name in ("ghi", "ambient"):
        means = [by_month(series, getattr(series, name)) for series in (made, real)]
        assert means[0] == pytest.approx(means[1], abs=1e-4)
    assert made.dhi + made.dni * np.maximum(made.sun.up, 0) == pytest.approx(made.ghi, abs=1e-3)
    assert min(made.dni.min(), made.dhi.min()) >= 0
    assert made.dni.max() < 1150
    assert np.array_equal(made.ghi, made_from(real).ghi)


@pytest.mark.parametrize("name", ["723170TYA.CSV", "703165TY.csv", "12839.tm2"])
def test_its_days_spread_somewhat_more_than_real_ones(name):
    def spread(series):
        days = pd.Series(series.ghi, series.times).resample("D").sum()
        return (days / days.groupby(days.index.month).transform("mean")).std()

    real = read_weather(PVLIB / name, None)
    # Bendt's distribution is wider than these years, and most of all in humid Miami.
    assert 1 < spread(made_from(real)) / spread(real) < 1.6


def test_means_of_the_other_hemisphere_are_refused():
    with pytest.raises(InputError, match="negative south of the equator"):
        made_from(read_weather(PVLIB / "723170TYA.CSV", None), latitude="36.1 S")


@pytest.mark.parametrize("percentile", [0, 10, 50, 100])
def test_drawn_days_stand_at_their_percentile_in_their_own_hemisphere(tmp_path, percentile):
    year = read_weather(write(tmp_path / "site.csv", sky(SYDNEY)), SYDNEY)
    plane = expose(year, 0.6, 0.0, 0.2)
    days = Draw(percentile=percentile).days(year, plane)
    totals = pd.Series(plane.total, year.times).resample("D").sum()
    winter = totals[totals.index.month.isin([6, 7, 8])]
    assert days[0].name.startswith("winter")
    rank = 100 * (winter < days[0].exposure.total.sum() - 1e-6).mean()
    assert rank == pytest.approx(percentile, abs=1.5)
    assert [day.stands_for for day in days] == [92, 91, 90, 92]


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_light_on_a_plane_is_that_of_pvlib(real):
    site, tilt, azimuth = real.site, 35, 200 if real.site.latitude > 0 else 20
    utc = (real.times - pd.Timedelta(seconds=site.utc_offset)).tz_localize("UTC")
    sun = pvlib.solarposition.spa_python(utc, *np.degrees([site.latitude, site.longitude]))
    theirs = pvlib.irradiance.get_total_irradiance(
        *(tilt, azimuth, sun["zenith"], sun["azimuth"], real.dni, real.ghi, real.dhi),
        dni_extra=pvlib.irradiance.get_extra_radiation(utc),
        albedo=0.2,
        model="perez",
    )["poa_global"].fillna(0)
    ours = expose(real, *np.radians([tilt, azimuth]), 0.2).total
    is_high = (sun["zenith"] < 80).to_numpy()
    np.testing.assert_allclose(ours[is_high], theirs[is_high], atol=8)
    assert ours.sum() == pytest.approx(theirs.sum(), rel=0.01)
