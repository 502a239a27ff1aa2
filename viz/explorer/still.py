"""The picture that stands in for a page in a notebook that cannot run it."""

from io import BytesIO

from matplotlib.figure import Figure

from xorsat_nx import sparse

from ..drawing import draw
from ..plots import plot_decimation

_SIZE = 9, 6  # inches


def still(run: sparse.Run, view: str | None, is_game: bool) -> bytes:
    """A PNG of the view at the fatal choice, or else at the end. A game shows only its formula."""
    figure = Figure(_SIZE, layout="constrained")
    ax = figure.add_subplot()
    if is_game:
        draw(run.formula, ax=ax)
    elif view:
        draw(run, ax=ax, show=view, t=run.doomed_at)
    else:
        plot_decimation(run, ax=ax)
    png = BytesIO()
    figure.savefig(png, format="png", dpi=100)
    return png.getvalue()
