"""Ipopt as a Pyomo solver that needs no executable.

Importing this module registers it as ``"heliosize.ipopt"``, for ``SolverFactory`` and for IDAES's
``get_solver``.
"""

from typing import Any, Self

import casadi as ca
from pyomo.common.collections import Bunch
from pyomo.environ import SolverFactory, Suffix
from pyomo.opt import SolverResults, SolverStatus, TerminationCondition

from heliosize.solvers.compiled_nlp import Answer, CompiledNlp

NAME = "heliosize.ipopt"

_ENDINGS = {
    "Solve_Succeeded": TerminationCondition.optimal,
    "Solved_To_Acceptable_Level": TerminationCondition.optimal,
    "Feasible_Point_Found": TerminationCondition.optimal,
    "Infeasible_Problem_Detected": TerminationCondition.infeasible,
    "Diverging_Iterates": TerminationCondition.unbounded,
    "Maximum_Iterations_Exceeded": TerminationCondition.maxIterations,
    "Maximum_CpuTime_Exceeded": TerminationCondition.maxTimeLimit,
    "Maximum_WallTime_Exceeded": TerminationCondition.maxTimeLimit,
}


class Ipopt:
    """Solves any smooth Pyomo model in this process; integer variables are relaxed, as by Ipopt.

    ``options`` are Ipopt's own. A second solve of the same model reuses its translation. Only a
    converged solution is loaded, with duals for any ``dual``, ``ipopt_zL_out`` and
    ``ipopt_zU_out`` import suffixes.
    """

    name = NAME

    def __init__(self, options: dict[str, Any] | None = None) -> None:
        self.options = Bunch(**(options or {}))
        self._nlp: CompiledNlp | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self._nlp = None

    def available(self, exception_flag: bool = True) -> bool:
        return bool(ca.has_nlpsol("ipopt"))

    def license_is_valid(self) -> bool:
        return True

    def solve(
        self,
        model: Any,
        tee: bool = False,
        options: dict[str, Any] | None = None,
        timelimit: float | None = None,
        load_solutions: bool = True,
        **file_options: Any,  # keepfiles and its kin: there are no files
    ) -> Any:
        chosen = {"print_level": 5 if tee else 0, "sb": "yes", **self.options, **(options or {})}
        if timelimit is not None:
            chosen["max_wall_time"] = float(timelimit)
        if self._nlp is None or not self._nlp.fits(model, chosen):
            self._nlp = CompiledNlp(model, chosen)
        answer = self._nlp.solve()
        ending = _ENDINGS.get(answer.status, TerminationCondition.solverFailure)
        converged = ending == TerminationCondition.optimal
        if converged and load_solutions:
            _load(model, self._nlp, answer)
        results = SolverResults()
        results.solver.name = NAME
        results.solver.message = answer.status
        results.solver.iterations = answer.iterations
        results.solver.termination_condition = ending
        results.solver.status = SolverStatus.ok if converged else SolverStatus.warning
        return results


def _load(model: Any, nlp: CompiledNlp, answer: Answer) -> None:
    for variable, found in zip(nlp.variables, answer.values.tolist(), strict=True):
        variable.set_value(found, skip_validation=True)
    if (duals := _emptied_suffix(model, "dual")) is not None:
        for constraint, dual in zip(nlp.constraints, answer.row_duals.tolist(), strict=True):
            duals[constraint] = duals.get(constraint, 0.0) + dual
    sense = 1 if nlp.objective is None else nlp.objective.sense
    for name, side in (("ipopt_zL_out", sense), ("ipopt_zU_out", -sense)):
        if (duals := _emptied_suffix(model, name)) is not None:
            pairs = zip(nlp.variables, answer.bound_duals.tolist(), strict=True)
            duals.update((variable, dual) for variable, dual in pairs if dual * side > 0)


def _emptied_suffix(model: Any, name: str) -> Any:
    suffix = model.component(name)
    if not isinstance(suffix, Suffix) or not suffix.import_enabled():
        return None
    suffix.clear()
    return suffix


SolverFactory.register(NAME, doc="Ipopt in this process, from the CasADi wheel")(Ipopt)
