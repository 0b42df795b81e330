"""The dairy of Martínez-Rodríguez et al. (2019), as a table that tests can vary."""

from heliosize.studies import load_case

WINTER = {
    "name": "winter",
    "irradiation": "18.87 MJ/m^2",
    "peak": "808.37 W/m^2",
    "solar_noon": "12:37:30",
    "ambient": "19 degC",
}
DAIRY = {
    "plant": "once-through",
    "weather": {"days": [WINTER]},
    "collector": {"name": "guanajuato-fitted"},
    "process": {
        "duty": "15.85 GJ/day",
        "temperature": "95 degC",
        "makeup": "19 degC",
        "window": ["11:00", "14:15"],
        "preheat": "external",
    },
    "design": {
        "series": [1, 60],
        "lines": [1, 200],
        "flow": ["0.05 kg/s", "0.075 kg/s"],
        "inlet_temperature": ["19 degC", "60 degC"],
    },
    "objective": {"minimize": "area"},
}


def dairy(values=None):
    return load_case(DAIRY, values)
