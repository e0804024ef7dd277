"""`python -m dppexp`."""

import sys

from dppexp.suite.cli import main

if __name__ == "__main__":
    sys.exit(main())
