"""The figure on which a movie plays. What never changes is painted once."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, cast

import numpy as np
from matplotlib import rc_context
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure
from matplotlib.text import Text
from PIL import Image

from ..drawing.cascades import CascadeCanvas
from ..drawing.figure import frame_points
from ..drawing.legend import Legend, legend_for, themed
from ..style import palette
from ..style.fonts import font_size, text_width, typeset, wrapped
from ..style.markup import math_mode
from ..style.styles import Style
from ..style.theme import theme_of
from .chart import WIDTH_WITH_NAMES, GrowingChart, shared_scale
from .frames import Frame, MovieContent
from .labelled_canvas import LabelledCanvas
from .legends import legends

# In points. At 100 dpi a frame is 1280 by 720 pixels, which suits a slide and a notebook.
_WIDTH, _HEIGHT = 921.6, 518.4
_SIZE = np.array([_WIDTH, _HEIGHT])
_MARGIN = 14
_GAP = 4
# The largest fonts that leave room for the graph: of a caption alone, of two, and of a chart.
_LARGEST_CAPTIONS = (17, 13)
_LARGEST_CHART_FONT = 12
_SIZES: dict[Any, Any] = {"legend.fontsize": 11}
_PROOF_SIZES: dict[Any, Any] = {"font.size": 15}  # a proof has the whole frame
_LINE = 1.4  # font sizes
_CAPTION_LINES = 5
_HINTING = 0.92  # text fills only this share of a line, since fitting it to pixels can widen it


class Renderer:
    """Paints the frames of one movie at one resolution.

    From the top down, a panel has its title, graph and caption. The chart of a single panel stands
    beside it, and those of two panels stand below them. The legend comes last.
    """

    def __init__(self, content: MovieContent, dpi: float) -> None:
        self._content = content
        self._dpi = dpi
        self.canvases: list[LabelledCanvas | CascadeCanvas] = []
        self.captions: list[Text] = []
        self.charts: list[GrowingChart] = []
        self._panel_width = _WIDTH / len(content.titles)
        self._legends = dict(zip(map(id, content.frames), legends(content.frames), strict=True))
        with self._styled():
            self._font = min(1.5 * font_size(), _LARGEST_CAPTIONS[len(content.titles) - 1])
            self.figure = self._new_figure()
            self._build()
            self._legend_axes = _axes(self.figure, 0, _GAP, _WIDTH, _HEIGHT)
            for artist in self._moving():
                artist.set_animated(True)
            self._agg = cast(Any, self.figure.canvas)
            self._agg.draw()
        self._background = self._agg.copy_from_bbox(self.figure.bbox)
        # What the next two paintings hold.
        self._entries: tuple[Style, ...] | None = None
        self._captions: Sequence[str] = ()
        self._with_legend = self._background
        self._with_words = self._background

    @contextmanager
    def _styled(self) -> Iterator[None]:
        with rc_context(self._content.style | _SIZES), math_mode(self._content.math):
            yield

    def _new_figure(self) -> Figure:
        pixels = 2 * np.ceil(_SIZE / 72 * self._dpi / 2 - 1e-6)  # even, for video
        figure = Figure(tuple((pixels + 0.01) / self._dpi), self._dpi)
        figure.set_layout_engine("none")
        figure.set_facecolor(theme_of(figure).ground)
        FigureCanvasAgg(figure)
        return figure

    def _build(self) -> None:
        content = self._content
        font = self._font
        top = self._add_heading()
        foot = _GAP + max(self._legend(entries).height for entries in set(self._legends.values()))

        em = min(font_size(), _LARGEST_CHART_FONT)
        graph_width = self._panel_width
        if len(content.charts) == 2:
            foot = self._add_charts_below(foot, 0.8 * em)
        captions = {text for frame in content.frames if not frame.proof for text in frame.captions}
        lines = 1 + max(self._wrapped(text, self._panel_width).count("\n") for text in captions)
        foot += (lines + 0.5) * _LINE * font
        if len(content.charts) == 1:
            graph_width -= self._add_chart_beside(foot, top, em)

        for i in range(len(content.titles)):
            left = i * self._panel_width
            self.captions.append(_text(self.figure, left + _MARGIN, foot - 0.4 * font, font))
            ax = _axes(self.figure, left + _GAP, foot, graph_width - 2 * _GAP, top - foot - _GAP)
            if content.forest:
                self.canvases.append(CascadeCanvas(ax, content.forest))
            else:
                frame_points(ax, content.points, 0, 0, stretch=False)
                self.canvases.append(LabelledCanvas(ax, content))

    def _add_heading(self) -> float:
        """Add the titles and the clock. Give the height at which they end."""
        content = self._content
        font = self._font
        self._clock = self._add_clock(self.figure)
        clock_width = font * max(text_width(frame.clock) for frame in content.frames)
        title_width = self._panel_width - 3 * _MARGIN - min(clock_width, self._panel_width / 2)
        for i, title in enumerate(content.titles):
            self._add_title(self.figure, title, i * self._panel_width, title_width)
        return _HEIGHT - _MARGIN - _LINE * font

    def _add_clock(self, figure: Figure) -> Text:
        return _text(figure, _WIDTH - _MARGIN, _HEIGHT - 0.8 * _MARGIN, self._font, ha="right")

    def _add_title(self, figure: Figure, title: str, left: float, width: float) -> None:
        """A title that is too long shrinks, and takes two lines."""
        size = self._font
        if "\n" in title or size * text_width(title, bold=True) > width:
            size *= 0.7
            title = _first_lines(wrapped(title, width / size, bold=True), 2)
        text = _text(figure, left + _MARGIN, _HEIGHT - 0.7 * _MARGIN, size, fontweight="bold")
        text.set_text(title)

    def _legend(self, entries: tuple[Style, ...]) -> Legend:
        """The legend of these entries, with the movie's colour bars."""
        if not self._content.legend:
            return Legend()
        keys = [themed(style, theme_of(self.figure)) for style in entries]
        return legend_for(keys, self._content.frames[0].scenes[0].scales, _SIZE)

    def _add_chart_beside(self, foot: float, top: float, em: float) -> float:
        """Add one chart at the right, with its legend below it. Give the width that it takes."""
        top -= 3 * em  # for the heading
        height = min(20 * em, top - foot - 12 * em)  # the rest is for the legend
        ax = _axes(self.figure, _WIDTH - 25 * em, top - height, 17 * em, height)
        (chart,) = self._content.charts
        self.charts.append(GrowingChart(ax, chart, shared_scale(self._content), em, flat=False))
        return 30 * em

    def _add_charts_below(self, foot: float, em: float) -> float:
        """Add a chart to each panel, with its legend at its right. Give the height of their top."""
        scale = shared_scale(self._content)
        width = (self._panel_width - 27 * em) / WIDTH_WITH_NAMES  # the rest is for the legend
        for i, chart in enumerate(self._content.charts):
            ax = _axes(self.figure, i * self._panel_width + 6 * em, foot + 3.5 * em, width, 8 * em)
            self.charts.append(GrowingChart(ax, chart, scale, em, flat=True))
        return foot + 13.5 * em

    def _wrapped(self, caption: str, width: float) -> str:
        room = _HINTING * (width - 2 * _MARGIN) / self._font
        return _first_lines(wrapped(caption, room), _CAPTION_LINES)

    def _moving(self) -> list[Artist]:
        graphs = [layer for canvas in self.canvases for layer in canvas.layers]
        charts = [layer for chart in self.charts for layer in chart.layers()]
        return [*sorted(graphs, key=Artist.get_zorder), *charts]

    def render(self, frame: Frame) -> Image.Image:
        """Paint one frame."""
        with self._styled():
            if frame.proof:
                figure = self.proof_figure(frame)
                figure.canvas.draw()
                return _image(figure)
            # Text is slow to paint, so frames with the same words share one painting of them.
            if self._put_legend(frame):
                self._agg.restore_region(self._background)
                self._paint(self._legend_axes)
                self._with_legend = self._agg.copy_from_bbox(self.figure.bbox)
                self._captions = ()
            if self._put_captions(frame):
                self._agg.restore_region(self._with_legend)
                self._paint(*self.captions)
                self._with_words = self._agg.copy_from_bbox(self.figure.bbox)
            self._show(frame)
            self._agg.restore_region(self._with_words)
            self._paint(*self._moving(), self._clock)
        return _image(self.figure)

    def _paint(self, *artists: Artist) -> None:
        for artist in artists:
            self.figure.draw_artist(artist)

    def write_pdf(self, frames: Iterable[Frame], path: Path) -> None:
        """Write a page for each frame. The fonts are written last, and need the same style."""
        with self._styled(), rc_context({"savefig.bbox": "standard"}), PdfPages(path) as pages:
            for frame in frames:
                if not frame.proof:
                    self._put_legend(frame)
                    self._put_captions(frame)
                    self._show(frame)
                figure = self.proof_figure(frame) if frame.proof else self.figure
                pages.savefig(figure, facecolor="auto", transparent=False)

    def _show(self, frame: Frame) -> None:
        for canvas, scene, caption in zip(self.canvases, frame.scenes, frame.captions, strict=True):
            canvas.show_with_labels(scene, caption)
        for chart in self.charts:
            chart.show(frame.time)
        self._clock.set_text(frame.clock)

    def _put_captions(self, frame: Frame) -> bool:
        """Set the captions of a frame. Tell whether they have changed."""
        if self._captions == frame.captions:
            return False
        self._captions = frame.captions
        for text, caption in zip(self.captions, frame.captions, strict=True):
            text.set_text(self._wrapped(caption, self._panel_width))
        return True

    def _put_legend(self, frame: Frame) -> bool:
        """Set the legend of a frame. Tell whether it has changed."""
        entries = self._legends[id(frame)]
        if self._entries == entries:
            return False
        self._entries = entries
        self._legend_axes.legend_ = None
        self._legend_axes.child_axes.clear()  # the colour bars
        canvas = self.canvases[0]
        markers = canvas.placement.markers if isinstance(canvas, LabelledCanvas) else None
        self._legend(entries).add_to(self._legend_axes, theme_of(self.figure), markers)
        return True

    def proof_figure(self, frame: Frame) -> Figure:
        """The figure of a frame that shows a proof, between its run's title and its caption."""
        assert frame.proof
        content = self._content
        font = self._font
        with self._styled(), rc_context(_PROOF_SIZES):
            figure = self._new_figure()
            self._add_title(figure, content.titles[frame.proof.panel], 0, 0.8 * _WIDTH)
            self._add_clock(figure).set_text(frame.clock)
            caption = self._wrapped(frame.captions[0], _WIDTH)
            foot = (caption.count("\n") + 2) * _LINE * font
            _text(figure, _MARGIN, foot - 0.4 * font, font).set_text(caption)
            height = _HEIGHT - _MARGIN - _LINE * font - foot
            ax = _axes(figure, _MARGIN, foot, _WIDTH - 2 * _MARGIN, height)
            frame.proof.draw(ax, legend=content.legend, title="", math=content.math)
        return figure


def _axes(figure: Figure, left: float, bottom: float, width: float, height: float) -> Axes:
    """Axes without a frame or ticks, which a chart turns on again."""
    ax = figure.add_axes((left / _WIDTH, bottom / _HEIGHT, width / _WIDTH, height / _HEIGHT))
    ax.set_axis_off()
    return ax


def _text(figure: Figure, x: float, y: float, size: float, **style: Any) -> Text:
    """An empty text that hangs from a point."""
    style |= {"va": "top", "fontsize": size, "color": theme_of(figure)(palette.INK)}
    return typeset(figure.text(x / _WIDTH, y / _HEIGHT, "", linespacing=1.3, **style))


def _image(figure: Figure) -> Image.Image:
    agg = cast(Any, figure.canvas)
    image = Image.frombuffer("RGBA", agg.get_width_height(), agg.buffer_rgba(), "raw", "RGBA", 0, 1)
    return image.convert("RGB")


def _first_lines(text: str, most: int) -> str:
    lines = text.split("\n")
    return text if len(lines) <= most else "\n".join(lines[:most]).rsplit(" ", 1)[0] + " …"
