"""A finished animation, which is rendered when it is shown or saved."""

from __future__ import annotations

import base64
import io
import os
from collections.abc import Iterable
from dataclasses import replace
from html import escape
from importlib.resources import files
from numbers import Real
from typing import IO, Any

from PIL import Image

from xorsat_nx import FormulaError
from xorsat_nx.utils.atomic_files import as_path, replacing
from xorsat_nx.utils.docstrings import documented
from xorsat_nx.utils.progress import showing_progress, track
from xorsat_nx.utils.validation import integer
from xorsat_nx.utils.wording import brief, counted

from ..style.theme import accepted_style
from .encoding import encoder_for, write_gif, write_video
from .frames import Frame, MovieContent
from .legends import marks_of
from .old_movies import upgraded
from .renderer import Renderer
from .stored_movies import restored, stored

_DPI = {
    "dpi": """dpi : int, default 100
    The resolution, from 20 to 400. At 100 a frame is 1,280 by 720 pixels."""
}


class Movie:
    """An animation, as `animate`, `animate_messages` and `animate_peeling` return it.

    In a notebook it plays by itself, with buttons to pause it and to step through it.
    ``len(movie)`` is the number of its frames, which are rendered when they are asked for.

    Parameters
    ----------
    content : MovieContent
        What the frames show. The functions that return a movie supply it.

    See Also
    --------
    animate : Animate a run of decimation.
    animate_messages : Animate message passing.
    animate_peeling : Animate peeling.

    Examples
    --------
    >>> movie = viz.animate(xs.unit_clause_propagation(xs.from_clauses([[1, 2]]), seed=1))
    >>> len(movie)
    6
    """

    def __init__(self, content: MovieContent) -> None:
        self._content = content

    @property
    def captions(self) -> list[str]:
        """The caption of each frame. With two runs, that of the second starts on a new line.

        See Also
        --------
        Movie.frame : Render one frame.

        Examples
        --------
        >>> viz.animate_peeling(xs.from_clauses([[1, 2]])).captions[-1]
        'Nothing is left: the 2-core is empty.'
        """
        return ["\n".join(frame.captions) for frame in self._content.frames]

    @documented(_DPI)
    def frame(self, index: int, *, dpi: int = 100) -> Image.Image:
        """Render one frame, for example for a slide.

        Parameters
        ----------
        index : int
            The number of the frame. The first is 0, and the last is -1.
        {dpi}

        Returns
        -------
        PIL.Image.Image
            The frame, which a notebook shows and whose method ``save`` writes a PNG.

        See Also
        --------
        Movie.save : Write the whole movie.

        Examples
        --------
        >>> viz.animate_peeling(xs.from_clauses([[1, 2]])).frame(-1).height
        720
        """
        index = integer(index, "index", least=-len(self), most=len(self) - 1)
        return self._renderer(dpi).render(self._content.frames[index])

    @documented(_DPI)
    def save(
        self,
        path: str | os.PathLike[str],
        *,
        dpi: int = 100,
        speed: float = 1.0,
        progress: bool | None = True,
    ) -> None:
        """Write the movie to a file. If that fails, an existing file stays as it was.

        Parameters
        ----------
        path : str or os.PathLike
            The file, whose name ends in .gif, .mp4 or .pdf. An MP4 needs an ffmpeg with libx264,
            on the PATH or from the extra ``video``. A PDF has a vector page for each frame.
        {dpi}
        speed : float, default 1
            How fast the movie plays, from 0.1 to 100. At 2 it takes half the time.
        progress : bool, default True
            Whether to show a bar if rendering takes more than a second. It goes to standard error,
            except in a notebook.

        See Also
        --------
        Movie.frame : Render one frame.

        Examples
        --------
        >>> import pathlib, tempfile
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     path = pathlib.Path(folder, "peeling.gif")
        ...     viz.animate_peeling(xs.from_clauses([[1, 2]])).save(path, progress=False)
        ...     path.read_bytes()[:3]
        b'GIF'
        """
        is_pdf = as_path(path).suffix.lower() == ".pdf"
        ffmpeg = None if is_pdf else encoder_for(path)
        if not (isinstance(speed, Real) and 0.1 <= speed <= 100):
            raise FormulaError(f"speed must be from 0.1 to 100, not {brief(speed)}")
        seconds = [frame.seconds / speed for frame in self._content.frames]
        with replacing(path) as scratch, showing_progress(progress):
            if is_pdf:
                self._renderer(dpi).write_pdf(self._tracked(), scratch)
            elif ffmpeg:
                images = map(self._renderer(dpi).render, self._tracked())
                write_video(ffmpeg, images, seconds, scratch, os.fspath(path))
            else:
                with scratch.open("wb") as file:
                    self._write_gif(dpi, seconds, file)

    def _renderer(self, dpi: int) -> Renderer:
        return Renderer(self._content, integer(dpi, "dpi", least=20, most=400))

    def _tracked(self) -> Iterable[Frame]:
        return track(self._content.frames, "rendering", len(self), "frame")

    def _write_gif(self, dpi: int, seconds: list[float], file: IO[bytes]) -> None:
        frames = self._content.frames
        renderer = self._renderer(dpi)
        # A frame for each style, and the proofs, show all the colours that the movie needs.
        showing = {style: i for i, frame in enumerate(frames) for style in marks_of(frame)}
        chosen = {len(self) - 1, *showing.values()}
        samples = {i: renderer.render(f) for i, f in enumerate(frames) if f.proof or i in chosen}
        images = (samples.get(i) or renderer.render(f) for i, f in enumerate(self._tracked()))
        write_gif(images, seconds, file, list(samples.values()))

    def __getstate__(self) -> dict[str, Any]:
        return stored(self._content)

    def __setstate__(self, state: dict[str, Any]) -> None:
        content = restored(state) if "version" in state else upgraded(state)
        self._content = replace(content, style=accepted_style(content.style))

    def __len__(self) -> int:
        return len(self._content.frames)

    def __repr__(self) -> str:
        title = " and ".join(title.partition("\n")[0] for title in self._content.titles if title)
        return f"Movie({title}{', ' if title else ''}{counted(len(self), 'frame')})"

    def _repr_png_(self) -> bytes:
        """A still for where no HTML is shown: a proof in place, or else the longest later stop."""
        frames = self._content.frames
        before_proofs = (i - 1 for i, frame in enumerate(frames) if frame.proof)
        longest = max(range(2, len(frames)), key=lambda i: frames[i].seconds, default=-1)
        png = io.BytesIO()
        self.frame(next(before_proofs, longest)).save(png, "PNG")
        return png.getvalue()

    def _repr_html_(self) -> str:
        gif = io.BytesIO()
        seconds = [frame.seconds for frame in self._content.frames]
        self._write_gif(100, seconds, gif)
        source = f"data:image/gif;base64,{base64.b64encode(gif.getvalue()).decode()}"
        # A notebook that is not trusted drops the handler, and then the GIF plays on its own.
        player = (files(__package__) / "player.js").read_text(encoding="utf-8")
        return (
            f'<img alt="{escape(repr(self))}" style="max-width:100%" src="{source}" '
            f'onload="{escape(player)}addPlayer(this)">'
        )
