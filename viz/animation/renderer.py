"""The figure on which a movie plays. What never changes is painted once."""

from collections.abc import Sequence
from typing import Any, cast

import numpy as np
from matplotlib import rc_context
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.text import Text
from PIL import Image

from ..drawing.figure import frame_points
from ..drawing.legend import legend_of
from ..style import palette, styles
from ..style.fonts import font_size, plain_text, text_width, wrapped
from ..style.theme import theme_of
from .chart import WIDTH_WITH_NAMES, GrowingChart, shared_scale
from .frames import Frame, MovieContent, ProofPicture
from .labelled_canvas import LabelledCanvas

# In points. At 100 dpi a frame is 1280 by 720 pixels, which suits a slide and a notebook.
_WIDTH, _HEIGHT = 921.6, 518.4
_SIZE = np.array([_WIDTH, _HEIGHT])
_MARGIN = 14
_GAP = 4
# The largest fonts that leave room for the graph: of a caption alone, of two, and of a chart.
_LARGEST_CAPTIONS = (17, 11)
_LARGEST_CHART_FONT = 12
_PROOF_FONT = 15  # a proof has the whole frame
_PROOF_SIZES: dict[Any, Any] = {
    "font.size": _PROOF_FONT,
    "axes.titlesize": "large",
    "legend.fontsize": "small",
}
_LINE = 1.4  # font sizes
_CAPTION_LINES = 5
_HINTING = 0.92  # text fills only this share of a line, since fitting it to pixels can widen it
# The captions explain these, so the legend does not.
_UNEXPLAINED = (styles.UNASSIGNED, styles.CLAUSE, styles.FORCES)


class Renderer:
    """Paints the frames of one movie at one resolution.

    From the top down, a panel has its title, graph and caption. The chart of a single panel stands
    beside it, and those of two panels stand below them. The legend comes last.
    """

    def __init__(self, content: MovieContent, dpi: float) -> None:
        self._content = content
        self._dpi = dpi
        self.canvases: list[LabelledCanvas] = []
        self.captions: list[Text] = []
        self.charts: list[GrowingChart] = []
        self._proofs: dict[ProofPicture, Image.Image] = {}
        panels = len(content.titles)
        self._panel_width = _WIDTH / panels
        with rc_context(content.style):
            self._font = min(1.25 * font_size(), _LARGEST_CAPTIONS[panels - 1])
            self.figure = self._new_figure()
            self._build()
            for artist in (*self._moving(), *self.captions):
                artist.set_animated(True)
            self._agg = cast(Any, self.figure.canvas)
            self._agg.draw()
        self._background = self._agg.copy_from_bbox(self.figure.bbox)
        self._captioned: tuple[Sequence[str], Any] = ((), None)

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
        foot = self._add_legend() if content.legend else _GAP

        em = min(font_size(), _LARGEST_CHART_FONT)
        graph_width = self._panel_width
        if len(content.charts) == 2:
            foot = self._add_charts_below(foot, 0.8 * em)
        captions = (text for frame in content.frames if not frame.proof for text in frame.captions)
        lines = 1 + max(self._wrapped(text).count("\n") for text in set(captions))
        foot += (lines + 0.5) * _LINE * font
        if len(content.charts) == 1:
            graph_width -= self._add_chart_beside(foot, top, em)

        for i in range(len(content.titles)):
            left = i * self._panel_width
            caption = _text(self.figure, left + _MARGIN, foot - 0.4 * font, font, linespacing=1.3)
            self.captions.append(caption)
            ax = _axes(self.figure, left + _GAP, foot, graph_width - 2 * _GAP, top - foot - _GAP)
            ax.set_axis_off()
            frame_points(ax, content.points, 0, 0, stretch=False)
            self.canvases.append(LabelledCanvas(ax, content))

    def _add_heading(self) -> float:
        """Add the titles, the clock and the subtitle. Give the height at which they end."""
        content = self._content
        font = self._font
        self._clock = self._add_clock(self.figure)
        clock_width = font * max(text_width(frame.clock) for frame in content.frames)
        title_width = self._panel_width - 3 * _MARGIN - min(clock_width, self._panel_width / 2)
        for i, title in enumerate(content.titles):
            self._add_title(self.figure, title, i * self._panel_width, title_width)
        top = _HEIGHT - _MARGIN - _LINE * 1.2 * font
        if content.legend and content.subtitle:
            fitting = _HINTING * (_WIDTH - 2 * _MARGIN) / text_width(content.subtitle)
            size = min(0.9 * font, fitting)
            subtitle = _text(self.figure, _MARGIN, top, size)
            subtitle.set(text=content.subtitle, color=theme_of(self.figure)(palette.SLATE))
            top -= _LINE * size
        return top

    def _add_clock(self, figure: Figure) -> Text:
        return _text(figure, _WIDTH - _MARGIN, _HEIGHT - 0.8 * _MARGIN, self._font, ha="right")

    def _add_title(self, figure: Figure, title: str, left: float, width: float) -> None:
        """A title that is too long shrinks, and takes two lines."""
        size = 1.2 * self._font
        if "\n" in title or size * text_width(title, bold=True) > width:
            size *= 0.7
            title = _first_lines(wrapped(title, width / size, bold=True), 2)
        text = _text(figure, left + _MARGIN, _HEIGHT - 0.7 * _MARGIN, size, fontweight="bold")
        text.set_text(title)

    def _add_legend(self) -> float:
        """Add the legend at the foot. Give the height at which it ends."""
        theme = theme_of(self.figure)
        ax = _axes(self.figure, 0, _GAP, _WIDTH, _HEIGHT)
        ax.set_axis_off()
        legend = legend_of(self._content.scenes, theme, _SIZE * [1, 0.7], _UNEXPLAINED)
        legend.add_to(ax, theme)
        return _GAP + legend.height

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

    def _wrapped(self, caption: str) -> str:
        width = _HINTING * (self._panel_width - 2 * _MARGIN) / self._font
        return _first_lines(wrapped(caption, width), _CAPTION_LINES)

    def _moving(self) -> list[Artist]:
        graphs = [layer for canvas in self.canvases for layer in canvas.layers]
        charts = [layer for chart in self.charts for layer in chart.layers()]
        return [*sorted(graphs, key=Artist.get_zorder), *charts, self._clock]

    def render(self, frame: Frame) -> Image.Image:
        """Paint one frame."""
        if frame.proof:
            if frame.proof not in self._proofs:
                self._proofs[frame.proof] = _image(self.proof_figure(frame))
            return self._proofs[frame.proof]
        with rc_context(self._content.style):
            panels = zip(self.canvases, frame.scenes, frame.captions, strict=True)
            for canvas, scene, caption in panels:
                canvas.show_with_labels(scene, f"{caption}\n{frame.clock}")
            for chart in self.charts:
                chart.show(frame.time)
            self._clock.set_text(frame.clock)
            self._agg.restore_region(self._background_with(frame.captions))
            for artist in self._moving():
                self.figure.draw_artist(artist)
        return _image(self.figure)

    def _background_with(self, captions: Sequence[str]) -> Any:
        """Text is slow to paint, so frames with the same captions share one painting of them."""
        if captions != self._captioned[0]:
            self._agg.restore_region(self._background)
            for text, caption in zip(self.captions, captions, strict=True):
                text.set_text(self._wrapped(caption))
                self.figure.draw_artist(text)
            self._captioned = (captions, self._agg.copy_from_bbox(self.figure.bbox))
        return self._captioned[1]

    def proof_figure(self, frame: Frame) -> Figure:
        """The painted figure of a frame that shows a proof, below the title of its run."""
        assert frame.proof
        with rc_context(self._content.style | _PROOF_SIZES):
            figure = self._new_figure()
            self._add_title(figure, self._content.titles[frame.proof.panel], 0, 0.8 * _WIDTH)
            self._add_clock(figure).set_text(frame.clock)
            head = 8 * _PROOF_FONT  # the movie's title, and three lines for the proof's
            ax = _axes(figure, _MARGIN, _GAP, _WIDTH - 2 * _MARGIN, _HEIGHT - head)
            frame.proof.draw(ax, legend=self._content.legend)
            figure.canvas.draw()
        return figure


def _axes(figure: Figure, left: float, bottom: float, width: float, height: float) -> Axes:
    return figure.add_axes((left / _WIDTH, bottom / _HEIGHT, width / _WIDTH, height / _HEIGHT))


def _text(figure: Figure, x: float, y: float, size: float, **style: Any) -> Text:
    """An empty text that hangs from a point."""
    style |= {"va": "top", "fontsize": size, "color": theme_of(figure)(palette.INK), **plain_text()}
    return figure.text(x / _WIDTH, y / _HEIGHT, "", **style)


def _image(figure: Figure) -> Image.Image:
    agg = cast(Any, figure.canvas)
    image = Image.frombuffer("RGBA", agg.get_width_height(), agg.buffer_rgba(), "raw", "RGBA", 0, 1)
    return image.convert("RGB")


def _first_lines(text: str, most: int) -> str:
    lines = text.split("\n")
    return text if len(lines) <= most else "\n".join(lines[:most]).rsplit(" ", 1)[0] + " …"
