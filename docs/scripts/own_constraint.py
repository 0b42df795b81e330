"""A constraint of your own on the flowsheet: the main pipe carries at most 3.9 kg/s."""

from pyomo.environ import Constraint, units

from heliosize.studies import build, load_case, size

case = load_case("dairy", {"process.preheat": "external"})
plant = build(case)
print("Without it:", size(plant).design)

flowsheet = plant.model.day[0].fs
plant.model.main_pipe = Constraint(expr=flowsheet.feed.flow[0] <= 3.9 * units.kg / units.s)
result = size(plant)
print("With it:   ", result.design)
