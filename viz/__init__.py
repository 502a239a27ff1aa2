"""Pictures, movies and an explorer for the formulas and runs of `xorsat_nx`.

Functions that draw take an `ax` and return it. None shows a figure or changes ``rcParams``.
"""

from functools import partial
from typing import TYPE_CHECKING

from xorsat_nx.utils.missing_names import refuse_name

from . import animation, drawing, explorer, plots
from .animation import *  # noqa: F403
from .drawing import *  # noqa: F403
from .explorer import *  # noqa: F403
from .layouts.positions import layout
from .plots import *  # noqa: F403

__all__ = ["layout"]
__all__ += animation.__all__
__all__ += drawing.__all__
__all__ += explorer.__all__
__all__ += plots.__all__


def __dir__() -> list[str]:
    return __all__


if not TYPE_CHECKING:  # a type checker would take any name for valid
    __getattr__ = partial(refuse_name, __name__)
