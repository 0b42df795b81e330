"""How a Pyomo model is solved."""
