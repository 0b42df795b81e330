"""Each format against pvlib's reader of it, and the ways in which a file is not weather."""

import gzip
import json
import random
import shutil

import numpy as np
import pandas as pd
import pytest
from pvlib import iotools

from heliosize.studies import InputError
from heliosize.studies.cli.app import run
from support.input_files import PVLIB, SYDNEY, assert_is, read_weather, sky, write
from support.shared import shared_file

GREENSBORO = PVLIB / "723170TYA.CSV"


def _tmy2(path):
    year, site = iotools.read_tmy2(path)
    return pd.DataFrame({"ghi": year["GHI"], "temp_air": year["DryBulb"] / 10}), site


def _pvgis(path):
    year, site = iotools.read_pvgis_tmy(path)
    return year, site["inputs"]


def _sam(path):
    site = pd.read_csv(path, nrows=1).rename(columns=str.lower).iloc[0]
    return pd.read_csv(path, skiprows=2).rename(
        columns={"GHI": "ghi", "Temperature": "temp_air"}
    ), site


PEERS = {
    "723170TYA.CSV": iotools.read_tmy3,
    "703165TY.csv": iotools.read_tmy3,
    "12839.tm2": _tmy2,
    "el_paso.tmy3": iotools.read_tmy3,
    "epw_700260_barrow.epw": iotools.read_epw,
    "psm4_colorado_2023_30min.csv": _sam,
    "psm4_fairbanks_ghi_only.csv": _sam,
    "pvgis_45N_8E.csv": _pvgis,
    "pvgis_45N_8E.epw": iotools.read_epw,
    "sam_almeria_bom.csv": _sam,
}


@pytest.mark.parametrize("name", PEERS)
def test_real_files_whatever_their_extension(name, tmp_path, capsys):
    path = PVLIB / name if (PVLIB / name).exists() else shared_file(f"data/weather/{name}")
    year, site = PEERS[name](path)
    assert run(["weather", str(shutil.copy(path, tmp_path / "download.xlsx")), "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert found["ghi_kwh_m2"] == pytest.approx(year["ghi"].mean() * 8.76, rel=1e-6)
    assert found["step_min"] == 60 * 8760 / len(year)
    for angle in ("latitude", "longitude"):
        assert found[angle] == pytest.approx(site[angle], abs=1e-5)
    if "temp_air" in year:
        assert found["mean_temperature_c"] == pytest.approx(year["temp_air"].mean(), abs=1e-6)
    else:
        assert "has no air temperature" in " ".join(found["warnings"])
    assert not any("clock" in warning for warning in found["warnings"])


def epw(path, truth, site):
    top = [f"LOCATION,Here,-,-,-,0,{site[0]},{site[1]},{site[2]},10", "DESIGN CONDITIONS,0"]
    top += ["COMMENTS 1,", "DATA PERIODS,1,1,Data,Sunday, 1/ 1,12/31"]
    rows = [
        f"{t.year},{t.month},{t.day},{t.hour + 1},60,?9?9,{air},0,50,101325,9999,9999,300,"
        f"{ghi},{dni},{dhi},0,0,0,0,180,{wind},5,5"
        for t, ghi, dni, dhi, air, wind in truth.itertuples()
    ]
    path.write_text("\n".join([*top, *rows, ""]))
    return path


def test_a_southern_leap_year_as_epw(tmp_path):
    truth = sky(SYDNEY, "2024-01-01")
    series = read_weather(epw(tmp_path / "site", truth, SYDNEY), None)
    assert_is(series, truth)
    assert (series.source, series.warnings) == ("EPW", ())


def test_an_epw_file_whose_clock_is_off(tmp_path):
    truth = sky(SYDNEY)
    late = truth.apply(np.roll, shift=1)
    series = read_weather(epw(tmp_path / "site", late, SYDNEY), None)
    assert_is(series, truth)
    assert "its clock is 1 h ahead of the sun, and was corrected" in series.warnings[0]


def test_pvgis_json_in_utc(tmp_path):
    truth = sky(SYDNEY)
    names = {
        "ghi": "G(h)",
        "dni": "Gb(n)",
        "dhi": "Gd(h)",
        "temp_air": "T2m",
        "wind_speed": "WS10m",
    }
    rows = truth.apply(np.roll, shift=-10).rename(columns=names)
    rows.insert(0, "time(UTC)", truth.index.strftime("%Y%m%d:%H%M"))
    place = {"latitude": -33.9, "longitude": 151.2, "elevation": 5, "irradiance_time_offset": 0.5}
    content = {"inputs": {"location": place}, "outputs": {"tmy_hourly": rows.to_dict("records")}}
    (tmp_path / "site").write_text(json.dumps(content))
    assert_is(read_weather(tmp_path / "site", None), truth)


def test_pvgis_hours_on_a_level_plane_only(tmp_path):
    truth = sky(SYDNEY)
    frame = pd.DataFrame({"Gb(i)": truth["ghi"] - truth["dhi"], "Gd(i)": truth["dhi"], "T2m": 9.0})
    stamps = (truth.index - pd.Timedelta(hours=9.5)).strftime("%Y%m%d:%H%M")
    titles = ["Latitude (decimal degrees):\t-33.900", "Longitude (decimal degrees):\t151.200"]
    level, tilted = (
        write(tmp_path / f"{slope}.csv", frame, stamps, "time", [*titles, f"Slope: {slope} deg. "])
        for slope in (0, 30)
    )
    assert read_weather(level, None).ghi == pytest.approx(truth["ghi"])
    with pytest.raises(InputError, match="tilted or tracking plane"):
        read_weather(tilted, None)


@pytest.mark.parametrize("has_times", [True, False])
def test_a_loggers_day_of_year_or_no_times_at_all(tmp_path, has_times):
    truth = sky(start="2001-01-01")
    times = {"DOY": truth.index.day_of_year, "Time": 100 * truth.index.hour + 100}
    path = write(tmp_path / "site", truth.assign(**(times if has_times else {})), index=False)
    series = read_weather(path)
    assert_is(series, truth)
    assert bool(series.warnings) != has_times


def test_a_service_that_exports_in_utc_does_not_set_the_sites_time(tmp_path):
    titles = ["latitude,longitude,utc_offset_seconds,timezone", "40.4,-3.7,0,GMT"]
    path = write(tmp_path / "site", sky(), sky().index - pd.Timedelta(hours=1), titles=titles)
    assert "set weather.utc_offset" in read_weather(path, None).warnings[0]
    assert_is(read_weather(path, None, utc_offset="UTC+1"), sky())


def test_a_workbook(tmp_path):
    sky()[["ghi"]].rename_axis("Time").to_excel(tmp_path / "site.xlsx", startrow=2, startcol=1)
    assert read_weather(tmp_path / "site.xlsx").ghi == pytest.approx(sky()["ghi"])


def test_the_summary_shows_the_site_and_the_months(capsys):
    assert run(["weather", str(GREENSBORO)]) == 0
    shown = capsys.readouterr().out
    assert all(part in shown for part in ("TMY3", "36.100° N, 79.950° W", "1,566 kWh/m²", "Dec"))


def test_the_command_takes_the_site_of_a_plain_table(tmp_path, capsys):
    path = str(write(tmp_path / "site.csv", sky()))
    assert run(["weather", path]) == 2
    assert "weather.latitude" in capsys.readouterr().err
    assert run(["weather", path, "--set", "weather.latitude=40.4N", "--set", "longitude=3.7W"]) == 0


BAD = {
    "is empty": b"",
    "is a binary file": random.Random(0).randbytes(5000),
    "gzip archive": gzip.compress(b"a,b\n1,2\n"),
    "web page": b"<!DOCTYPE html><html>Not found</html>",
    "damaged or truncated JSON": b'{"inputs": {"location": ',
    "JSON, but not a weather file": b'{"message": "no data"}',
    "is not a weather file": b"Time,Heat (kW)\n2023-01-01 00:00,5\n2023-01-01 01:00,6\n",
    "is cut short in the middle of row": GREENSBORO.read_bytes()[:299_900],
    "is it truncated?": b"\n".join(GREENSBORO.read_bytes().split(b"\n")[:2000]),
    "is the file cut short?": (PVLIB / "12839.tm2").read_bytes()[:100_000],
    "damaged or truncated workbook": b"PK\x03\x04" + bytes(100),
}


@pytest.mark.parametrize("cause", BAD)
def test_a_bad_file_exits_2_with_its_cause(cause, tmp_path, capsys):
    (tmp_path / "bad.csv").write_bytes(BAD[cause])
    assert run(["weather", str(tmp_path / "bad.csv")]) == 2
    message = " ".join(capsys.readouterr().err.split())
    assert "bad.csv" in message
    assert cause in message


def test_the_limits_are_named(tmp_path, capsys):
    with (tmp_path / "large.csv").open("wb") as file:
        file.truncate(200_000_001)
    (tmp_path / "long.csv").write_text("GHI\n" + "1\n" * 2_000_001)
    for name, limit in (("large.csv", "200 MB"), ("long.csv", "2 million rows")):
        assert run(["weather", str(tmp_path / name)]) == 2
        assert limit in " ".join(capsys.readouterr().err.split())
