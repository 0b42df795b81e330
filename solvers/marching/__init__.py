"""Running one period of a Pyomo model through many steps, with exact gradients."""

from heliosize.solvers.marching.march import March, State, Trajectory

__all__ = ["March", "State", "Trajectory"]
