"""The typical years that pvlib installs."""

from pathlib import Path

import pvlib

_DATA = Path(pvlib.__file__).parent / "data"
GREENSBORO, MIAMI, SAND_POINT = (_DATA / n for n in ("723170TYA.CSV", "12839.tm2", "703165TY.csv"))
