"""``python -m xorsat_nx`` is the xorsat-nx command."""

import sys

from .cli import main

sys.exit(main())
