"""Writing the frames of a movie as a GIF or as an MP4."""

import os
import shutil
import signal
import subprocess
import tempfile
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import IO, Any

import numpy as np
from PIL import Image

from xorsat_nx import FormulaError
from xorsat_nx.utils.atomic_files import as_path
from xorsat_nx.utils.types import Floats

_VIDEO_RATE = 10  # frames per second; a longer frame is repeated, and a shorter one may be skipped
_CODEC = "libx264"  # some builds lack it, and would then take one that no browser plays
# ffmpeg converts to the colours of BT.601 by default, but players expect those of BT.709.
# Old versions of ffmpeg take the tags from the options, and new ones from the filter.
_BT709 = (
    "-vf scale=out_color_matrix=bt709:flags=accurate_rnd,format=yuv420p,"
    "setparams=colorspace=bt709:color_primaries=bt709:color_trc=bt709:range=tv "
    "-colorspace bt709 -color_primaries bt709 -color_trc bt709"
)
_COLORS = 255  # a GIF has one more, which marks the pixels that stay as they were
_CANDIDATES = 3000  # the most frequent colours of the samples
_MAIN = 40  # the most frequent of those, which are the colours of the styles
_APART = 8  # levels of a channel, by which any two colours of the palette differ


def encoder_for(path: str | os.PathLike[str]) -> str | None:
    """The ffmpeg that this file needs, or None for a GIF."""
    suffix = as_path(path).suffix.lower()
    if suffix == ".gif":
        return None
    if suffix != ".mp4":
        raise FormulaError(f"a movie is saved as .gif, .mp4 or .pdf, not as {as_path(path).name!r}")
    if (found := shutil.which("ffmpeg")) and _has_codec(found):
        return found
    with suppress(ImportError, RuntimeError):
        import imageio_ffmpeg

        if _has_codec(found := str(imageio_ffmpeg.get_ffmpeg_exe())):
            return found
    raise FormulaError(
        f"MP4 needs ffmpeg with the codec {_CODEC}{f', which {found} lacks' if found else ''}; "
        "put such an ffmpeg on PATH, install the extra 'video' with pip, or save a .gif"
    )


def _has_codec(ffmpeg: str) -> bool:
    return _CODEC.encode() in subprocess.run([ffmpeg, "-encoders"], capture_output=True).stdout


def _palette(samples: Sequence[Image.Image]) -> Image.Image:
    """One palette for all frames keeps the colours still."""
    counts = Counter[Any]()
    for sample in samples:
        counted = sample.getcolors(sample.width * sample.height) or ()
        counts.update({color: count for count, color in counted})
    found = np.array([color for color, _ in counts.most_common(_CANDIDATES)])
    # Later frames blend the main colours into the background and the text.
    blends = [found[0] + share * (found[:_MAIN] - found[0]) for share in (0.25, 0.5, 0.75)]
    ink = found[np.abs(found[:_MAIN] - found[0]).sum(axis=1).argmax()]
    blends += [ink + share * (found[:_MAIN] - ink) for share in (0.33, 0.67)]
    left = np.vstack([found[:_MAIN], *blends, found])
    colors: list[Floats] = []
    while len(left) and len(colors) < _COLORS:
        colors.append(left[0])
        # Pillow rounds each channel down by up to 3 before it matches, so it could paint a pure
        # colour, such as the background, with a similar one.
        left = left[np.abs(left - left[0]).max(axis=1) > _APART]
    palette = Image.new("P", (1, 1))
    palette.putpalette(np.round(colors).astype(np.uint8).tobytes())
    return palette


def write_gif(
    images: Iterator[Image.Image],
    seconds: list[float],
    file: IO[bytes],
    samples: Sequence[Image.Image],
) -> None:
    """Write the images as a GIF that loops, in the colours of the samples."""
    colors = _palette(samples)
    frames = (image.quantize(palette=colors, dither=Image.Dither.NONE) for image in images)
    # Browsers slow down a frame of under 20 ms.
    durations = [max(20, 10 * round(100 * length)) for length in seconds]
    next(frames).save(file, "GIF", save_all=True, append_images=frames, duration=durations, loop=0)


def write_video(
    ffmpeg: str, images: Iterator[Image.Image], seconds: list[float], path: Path, name: str
) -> None:
    """Write the images as an MP4 with the program `ffmpeg`. Errors call the file `name`."""
    image = next(images)
    source = f"-f rawvideo -pix_fmt rgb24 -s {image.width}x{image.height} -r {_VIDEO_RATE} -i -"
    target = f"{_BT709} -c:v {_CODEC} -crf 18 -preset veryfast -movflags +faststart -f mp4"
    command = [ffmpeg, "-y", "-loglevel", "error", *source.split(), *target.split(), f"file:{path}"]
    with tempfile.TemporaryFile() as log:
        process = subprocess.Popen(command, stdin=subprocess.PIPE, stderr=log)
        assert process.stdin is not None
        try:
            with process:
                # Counting from the start keeps rounding from adding up over many short frames.
                ends = np.ceil(np.cumsum(seconds) * _VIDEO_RATE - 1e-6).astype(int)
                for repeats in np.diff(ends, prepend=0):
                    process.stdin.writelines([image.tobytes()] * repeats)
                    image = next(images, image)
        except OSError:  # if ffmpeg has quit, its pipe fails in a way that differs by system
            if not process.returncode:
                raise
        if process.returncode:
            log.seek(0)
            complaint = log.read().decode(errors="replace").strip().partition("\n")[0]
            status = process.returncode
            cause = signal.strsignal(-status) if status < 0 else complaint or f"status {status}"
            raise FormulaError(f"ffmpeg failed to write {name}: {cause}")
