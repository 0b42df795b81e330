"""What `size` and `simulate` leave unimported still works once it is asked for."""

import subprocess
import sys

SCRIPT = """
import sys
from heliosize.studies.cli import main
fixed = ["series=5", "lines=32", "flow=0.1 kg/s", "tank_volume=25 m^3"]
sys.argv = ["heliosize", "simulate", "delicias", *(f"--set=design.{each}" for each in fixed)]
assert main() == 0
assert not {"scipy.stats._stats_py", "urllib3", "dask.base"} & set(sys.modules)
from scipy.stats import norm
import requests, scipy.stats.qmc
print(norm.cdf(0), requests.codes.ok, scipy.stats.qmc.Sobol.__name__)
"""


def test_deferred_modules_load_on_first_use():
    done = subprocess.run([sys.executable, "-c", SCRIPT], capture_output=True, text=True)
    assert done.stdout.endswith("0.5 200 Sobol\n"), done.stderr
