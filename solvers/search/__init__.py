"""Branch and bound over the integers of a Pyomo model, with named limits."""

from heliosize.solvers.search.diagnosis import Fault, diagnose
from heliosize.solvers.search.elastic import Elastic, Nlp
from heliosize.solvers.search.marginals import Marginals, marginals
from heliosize.solvers.search.tree import Found, Leaf, Settings, branch_and_bound

__all__ = [
    "Elastic",
    "Fault",
    "Found",
    "Leaf",
    "Marginals",
    "Nlp",
    "Settings",
    "branch_and_bound",
    "diagnose",
    "marginals",
]
