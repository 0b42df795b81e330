"""``python -m heliosize.studies.cli``, for where the ``heliosize`` script is not on the PATH."""

import sys

from heliosize.studies.cli import main

if __name__ == "__main__":
    sys.exit(main())
