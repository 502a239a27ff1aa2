"""A finished animation, and its encoding as GIF or MP4."""

import base64
import io
import os
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from html import escape
from numbers import Real
from pathlib import Path
from typing import IO

import numpy as np
from matplotlib.colors import to_rgb
from PIL import Image

from xorsat_nx import FormulaError
from xorsat_nx.utils.atomic_files import as_path, replacing
from xorsat_nx.utils.progress import showing_progress, track
from xorsat_nx.utils.validation import integer
from xorsat_nx.utils.wording import brief, counted

from ..style import palette, styles
from .frames import MovieContent
from .renderer import Renderer

_VIDEO_RATE = 10  # frames per second; a longer frame is repeated


class Movie:
    """An animation, as `animate` and its siblings give it. In a notebook it plays by itself.

    ``len(movie)`` is the number of frames. They are rendered when they are asked for.
    """

    def __init__(self, content: MovieContent) -> None:
        self._content = content

    @property
    def captions(self) -> list[str]:
        """What each frame says; with two runs, one line for each."""
        return ["\n".join(frame.captions) for frame in self._content.frames]

    def frame(self, index: int, *, dpi: int = 100) -> Image.Image:
        """Render one frame, for a slide.

        Parameters
        ----------
        index : int
            -1 is the last.
        dpi : int
            100 gives a height of 720 pixels, or up to 1,040 where the labels need it.

        Returns
        -------
        PIL.Image.Image
        """
        index = integer(index, "index", least=-len(self), most=len(self) - 1)
        return self._renderer(dpi).render(self._content.frames[index])

    def save(
        self,
        path: str | os.PathLike[str],
        *,
        dpi: int = 100,
        speed: float = 1.0,
        progress: bool | None = True,
    ) -> None:
        """Write the movie. A failure leaves an existing file as it was.

        Parameters
        ----------
        path : str or path
            Ending in .gif, or in .mp4, which needs ffmpeg on PATH or the extra ``video``.
        dpi : int
            100 gives a height of 720 pixels, or up to 1,040 where the labels need it.
        speed : float
            2 plays twice as fast.
        progress : bool
            Show a bar on standard error if rendering takes more than a second.
        """
        ffmpeg = encoder_for(path)
        if not (isinstance(speed, Real) and 0.1 <= speed <= 100):
            raise FormulaError(f"speed must be from 0.1 to 100, not {brief(speed)}")
        seconds = [frame.seconds / speed for frame in self._content.frames]
        with replacing(path) as scratch, showing_progress(progress):
            if ffmpeg:
                _write_video(ffmpeg, self._images(dpi), seconds, scratch)
            else:
                with scratch.open("wb") as file:
                    _write_gif(self._images(dpi), seconds, file)

    def _renderer(self, dpi: int) -> Renderer:
        return Renderer(self._content, integer(dpi, "dpi", least=20, most=400))

    def _images(self, dpi: int) -> Iterator[Image.Image]:
        frames = track(self._content.frames, "rendering", len(self), "frame")
        return map(self._renderer(dpi).render, frames)

    def __len__(self) -> int:
        return len(self._content.frames)

    def __repr__(self) -> str:
        return f"Movie({' and '.join(self._content.titles)}, {counted(len(self), 'frame')})"

    def _repr_html_(self) -> str:
        gif = io.BytesIO()
        _write_gif(self._images(100), [frame.seconds for frame in self._content.frames], gif)
        source = f"data:image/gif;base64,{base64.b64encode(gif.getvalue()).decode()}"
        return f'<img alt="{escape(repr(self))}" style="max-width:100%" src="{source}">'


def encoder_for(path: str | os.PathLike[str]) -> str | None:
    """The ffmpeg that this file needs, or None for a GIF."""
    suffix = as_path(path).suffix.lower()
    if suffix == ".gif":
        return None
    if suffix != ".mp4":
        raise FormulaError(f"a movie is saved as .gif or .mp4, not as {as_path(path).name!r}")
    if found := shutil.which("ffmpeg"):
        return found
    try:
        import imageio_ffmpeg

        return str(imageio_ffmpeg.get_ffmpeg_exe())
    except (ImportError, RuntimeError):
        raise FormulaError(
            "MP4 needs ffmpeg: put it on PATH, install the extra 'video', or save a .gif"
        ) from None


@cache
def _palette() -> Image.Image:
    """The looks' colours and their blends. One palette for all frames keeps colours still."""
    named = [
        palette.WHITE,
        palette.INK,
        *(c for style in styles.STYLES for c in (style.stroke, style.fill)),
    ]
    pure = 255 * np.array([to_rgb(color) for color in dict.fromkeys(named)])
    shares = np.linspace(0.1, 0.9, 9)[:, None]
    blends = [base + shares * (color - base) for base in pure[:2] for color in pure]
    colors = list(pure)
    for blend in np.concatenate(blends):
        # Pillow matches coarsely, so a near twin would steal the pixels of a pure colour.
        if len(colors) < 255 and np.abs(np.array(colors) - blend).max(axis=1).min() > 14:
            colors.append(blend)
    image = Image.new("P", (1, 1))
    image.putpalette(np.round(colors).astype(np.uint8).tobytes())
    return image


def _write_gif(images: Iterator[Image.Image], seconds: list[float], file: IO[bytes]) -> None:
    frames = (image.quantize(palette=_palette(), dither=Image.Dither.NONE) for image in images)
    # Browsers slow down a frame of under 20 ms.
    durations = [max(20, 10 * round(100 * length)) for length in seconds]
    next(frames).save(file, "GIF", save_all=True, append_images=frames, duration=durations, loop=0)


def _write_video(
    ffmpeg: str, images: Iterator[Image.Image], seconds: list[float], path: Path
) -> None:
    image = next(images)
    source = f"-f rawvideo -pix_fmt rgb24 -s {image.width}x{image.height} -r {_VIDEO_RATE} -i -"
    target = "-pix_fmt yuv420p -crf 18 -preset veryfast -movflags +faststart -f mp4"
    command = [ffmpeg, "-y", "-loglevel", "error", *source.split(), *target.split(), f"file:{path}"]
    with tempfile.TemporaryFile() as log:
        with (
            suppress(BrokenPipeError),  # ffmpeg has quit, and its log says why
            subprocess.Popen(command, stdin=subprocess.PIPE, stderr=log) as process,
        ):
            assert process.stdin is not None
            for length in seconds:
                pixels = image.tobytes()
                process.stdin.writelines([pixels] * max(1, round(length * _VIDEO_RATE)))
                image = next(images, image)
        if process.returncode:
            log.seek(0)
            complaint = log.read().decode(errors="replace").strip().partition("\n")[0]
            raise FormulaError(f"ffmpeg failed: {complaint or f'status {process.returncode}'}")
