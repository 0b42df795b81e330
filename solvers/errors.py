"""The error raised when a solve gives nothing that may be reported."""


class SolverError(RuntimeError):
    """The solver did not converge, or its answer does not satisfy the model."""
