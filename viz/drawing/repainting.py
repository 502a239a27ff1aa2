"""Painting a picture again: in place of an earlier one, or when its figure changes size."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from weakref import WeakSet

from matplotlib import rc_context
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.layout_engine import PlaceHolderLayoutEngine

from ..style.theme import current_style
from .figure import fill_figure

_PAINTED = WeakSet[Artist]()


@contextmanager
def replacing_picture(ax: Axes) -> Iterator[None]:
    """Remove what an earlier block has added to the axes. The user's own artists stay."""
    for artist in _PAINTED & ax.get_children():
        artist.remove()
    foreign = ax.get_children()
    yield
    for artist in set(ax.get_children()).difference(foreign):
        _PAINTED.add(artist)
        artist.stale = False  # until the user sets something on it


class Refit(PlaceHolderLayoutEngine):
    """Becomes the layout engine of a figure from `new_axes`, and calls `repaint` at each new size.

    It gives up once the user has changed the picture, since repainting would undo the change.
    """

    def __init__(self, ax: Axes, repaint: Callable[[], object]) -> None:
        super().__init__(adjust_compatible=True, colorbar_gridspec=True)
        self._ax = ax
        self._repaint = repaint
        self._style = current_style()
        self._fitted = self._state()
        self._inches = ax.figure.figure.bbox_inches.bounds
        ax.figure.figure.set_layout_engine(self)

    def _state(self) -> tuple[object, ...]:
        ax = self._ax
        shown = [artist for artist in ax.get_children() if artist.get_visible()]
        # Matplotlib itself makes colour bars stale, by placing them.
        edited = [each for each in _PAINTED & shown if each.stale and each not in ax.child_axes]
        return shown, edited, ax.get_title(), ax.axis(), ax.get_position(original=True).bounds

    def execute(self, fig: Figure) -> None:
        """Matplotlib calls this before it renders the figure."""
        if self._state() != self._fitted:
            fig.set_layout_engine("none")
        elif fig.bbox_inches.bounds != self._inches:
            fig.set_layout_engine("none")
            with rc_context(self._style):
                fill_figure(self._ax, self._ax.get_title())
                self._repaint()
                Refit(self._ax, self._repaint)

    def __reduce__(self) -> tuple[object, ...]:
        """A pickled figure keeps its picture as it is."""
        return PlaceHolderLayoutEngine, (True, True)
