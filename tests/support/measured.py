"""A collector whose true parameters differ from its certificate, in closed form."""

import numpy as np
import pandas as pd
import pvlib

AREA = 2.5
CERTIFICATE = {
    "type": "iso9806",
    "gross_area": f"{AREA} m^2",
    "eta0_beam": 0.8,
    "a1": "2.5 W/m^2/K",
    "kd": 1.0,
    "iam": {"b0": 0.05},
}
TRUTH = {"eta0_beam": 0.72, "a1": 3.4, "a2": 0.014, "kd": 0.9, "iam.b0": 0.15}


def true_outlet(beam, diffuse, incidence, air, inlet, flow):
    """The root of the ISO 9806 equation, with water at the arithmetic mean temperature."""
    modifier = np.maximum(1 - TRUTH["iam.b0"] * (1 / np.cos(incidence) - 1), 0)
    absorbed = TRUTH["eta0_beam"] * (modifier * beam + TRUTH["kd"] * diffuse)
    carried = 2 * flow * 4182 / AREA
    linear, constant = TRUTH["a1"] + carried, absorbed + carried * (inlet - air)
    above_air = 2 * constant / (linear + np.sqrt(linear**2 + 4 * TRUTH["a2"] * constant))
    return 2 * (air + above_air) - inlet


def logged_field(days=24, step="20min", lines=3, noise=0.05, seed=0):
    """A logger's table for ``lines`` of that collector at 47° N, 15° E, tilted by 30°, in UTC.

    The sun and the light on the plane are pvlib's own, and each row is steady at its middle.
    """
    rng = np.random.default_rng(seed)
    starts = pd.date_range(
        "2021-05-01", periods=days * (pd.Timedelta("1D") // pd.Timedelta(step)), freq=step, tz="UTC"
    )
    sun = pvlib.solarposition.get_solarposition(starts + pd.Timedelta(step) / 2, 47, 15)
    zenith, azimuth = sun.zenith.to_numpy(), sun.azimuth.to_numpy()
    day = (starts - starts[0]).days.to_numpy()
    height = np.maximum(np.cos(np.radians(zenith)), 0)
    dni = 950 * height**0.3 * rng.uniform(0.2, 1, days)[day]
    dhi = height * rng.uniform(80, 300, days)[day]
    ghi = dhi + dni * height
    extra = pvlib.irradiance.get_extra_radiation(starts).to_numpy()
    plane = pvlib.irradiance.get_total_irradiance(
        30, 180, zenith, azimuth, dni, ghi, dhi, extra, albedo=0.2, model="perez"
    )
    beam, diffuse = np.nan_to_num(plane["poa_direct"]), np.nan_to_num(plane["poa_diffuse"])
    angle = pvlib.irradiance.aoi(30, 180, zenith, azimuth)
    air, inlet = (rng.uniform(*ends, days)[day] for ends in ((5, 28), (25, 90)))
    is_on = angle < 65
    outlet = true_outlet(beam, diffuse, np.radians(angle), air, inlet, 0.1)
    columns = {"Inlet (°C)": inlet, "Outlet (°C)": outlet + rng.normal(0, noise, len(day))}
    columns |= {"Flow (kg/h)": 360.0 * lines * is_on, "Ambient (°C)": air, "Incidence": angle}
    columns |= {"Beam": beam, "Diffuse": diffuse, "Irradiance": beam + diffuse}
    return pd.DataFrame(columns | {"GHI": ghi, "DNI": dni, "DHI": dhi}, starts)
