"""A collector whose true parameters differ from its certificate, in closed form."""

import numpy as np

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
