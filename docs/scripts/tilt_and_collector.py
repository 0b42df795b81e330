"""Which collector, at which tilt? One design, simulated for each combination."""

from heliosize.studies import load_case, sweep

design = {"series": 5, "lines": 30, "flow": "0.1 kg/s", "tank_volume": "15 m^3"}
case = load_case("delicias", {"design": design})
result = sweep(
    case,
    {
        "collector.name": ["generic-flat-plate", "generic-evacuated-tube"],
        "field.tilt": "15..45 by 15 deg",
    },
    out="tilt",
)
print(
    result.table.pivot(
        index="field.tilt", columns="collector.name", values="performance.solar_fraction"
    ).round(3)
)
