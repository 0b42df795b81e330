"""Machine code for a marching loop. llvmlite's wheel carries LLVM, so no compiler is needed."""

import ctypes
from functools import lru_cache
from typing import Any

import numpy as np
from llvmlite import binding as llvm

_SIGNATURE = ctypes.CFUNCTYPE(None, ctypes.c_int64, *[ctypes.c_void_p] * 4)
# Careful register allocation doubles the speed, but its cost grows faster than the code.
_MOST_LINES_TO_OPTIMISE = 3000
_MOST_LINES_FOR_A_SEARCH = 20_000  # which marches about a hundred times


class Kernel:
    """The function that `emit.assembly` wrote, ready to call."""

    def __init__(self, assembly: str, most_lines: int) -> None:
        llvm.initialize_native_target()
        llvm.initialize_native_asmprinter()
        effort = 1 if assembly.count("\n") <= most_lines else 0
        machine = llvm.Target.from_default_triple().create_target_machine(
            llvm.get_host_cpu_name(), _host_features(), opt=effort, jit=True
        )
        self._engine = llvm.create_mcjit_compiler(llvm.parse_assembly(assembly), machine)
        self._engine.finalize_object()
        self._march = _SIGNATURE(self._engine.get_function_address("march"))

    def run(self, parameters: Any, inputs: Any, carry: Any, width: int) -> Any:
        """A record of ``width`` numbers for each row of ``inputs``. ``carry``, an array of
        doubles, is left as the last step ends it."""
        arrays = [np.ascontiguousarray(given, np.float64) for given in (parameters, inputs)]
        records = np.empty((len(inputs), width))
        if len(inputs):
            self._march(len(inputs), *(array.ctypes.data for array in (*arrays, carry, records)))
        return records


def _host_features() -> str:
    try:
        return str(llvm.get_host_cpu_features().flatten())
    except RuntimeError:  # LLVM cannot tell on every system
        return ""


@lru_cache(maxsize=32)
def kernel(assembly: str, for_search: bool = False) -> Kernel:
    """Models that differ only in their fixed values share one kernel."""
    return Kernel(assembly, _MOST_LINES_FOR_A_SEARCH if for_search else _MOST_LINES_TO_OPTIMISE)
