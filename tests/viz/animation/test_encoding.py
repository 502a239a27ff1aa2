"""An MP4 plays in every browser and in the right colours, or else an error says why not."""

import errno
import subprocess
import sys

import imageio_ffmpeg
import pytest
from PIL import Image

import xorsat_nx as xs
import xorsat_viz as viz
from xorsat_viz.animation.encoding import encoder_for, write_video

FFMPEG = imageio_ffmpeg.get_ffmpeg_exe()
RED = 213, 94, 0


@pytest.fixture
def ffmpeg_on_path(tmp_path, monkeypatch):
    """Installs a script that lists one codec, and does something else when asked to encode."""
    if sys.platform == "win32":
        pytest.skip("a shell script stands in for ffmpeg")

    def install(codec, action="exit 0"):
        script = tmp_path / "ffmpeg"
        script.write_text(f'#!/bin/sh\n[ "$1" = -encoders ] && echo {codec} && exit\n{action}\n')
        script.chmod(0o755)
        monkeypatch.setenv("PATH", str(tmp_path))
        return str(script)

    return install


def write_red(ffmpeg, path):
    write_video(ffmpeg, iter([Image.new("RGB", (256, 256), RED)]), [1.0], path, path.name)


def test_an_mp4_is_h264_in_the_colours_of_bt709(tmp_path):
    write_red(FFMPEG, tmp_path / "red.mp4")
    command = [FFMPEG, "-i", tmp_path / "red.mp4", "-f", "rawvideo", "-frames", "1", "-"]
    decoded = subprocess.run(command, capture_output=True, check=True)
    assert b"Video: h264" in decoded.stderr
    assert b"yuv420p(tv, bt709" in decoded.stderr
    # The formulas of ITU-R BT.709, for the planes Y, Cb and Cr.
    y = (decoded.stdout[0] - 16) / 219
    cb = (decoded.stdout[256 * 256] - 128) / 224
    cr = (decoded.stdout[-1] - 128) / 224
    played = y + 1.5748 * cr, y - 0.1873 * cb - 0.4681 * cr, y + 1.8556 * cb
    assert [255 * channel for channel in played] == pytest.approx(RED, abs=2)


def test_the_ffmpeg_on_the_path_is_taken_only_if_it_has_the_codec(ffmpeg_on_path, monkeypatch):
    assert ffmpeg_on_path("libx264") == encoder_for("run.mp4")
    ffmpeg_on_path("mpeg4")
    assert encoder_for("run.mp4") == FFMPEG
    monkeypatch.setitem(sys.modules, "imageio_ffmpeg", None)
    with pytest.raises(xs.FormulaError, match=r"libx264, which .*ffmpeg lacks; .* extra 'video'"):
        encoder_for("run.mp4")


def test_a_failure_of_ffmpeg_names_the_file_and_keeps_it(tmp_path, ffmpeg_on_path):
    ffmpeg_on_path("libx264", "kill -TERM $$")
    (tmp_path / "run.mp4").write_text("earlier")
    with pytest.raises(xs.FormulaError, match=r"failed to write .*/run\.mp4: Terminated"):
        viz.animate_peeling(xs.from_clauses([[1]])).save(tmp_path / "run.mp4", dpi=20)
    assert (tmp_path / "run.mp4").read_text() == "earlier"


def test_a_closed_pipe_of_windows_gives_the_complaint_of_ffmpeg(
    tmp_path, ffmpeg_on_path, monkeypatch
):
    def fail(_):
        raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr(Image.Image, "tobytes", fail)
    with pytest.raises(xs.FormulaError, match="No space left"):
        write_red(ffmpeg_on_path("libx264", "echo No space left >&2; exit 1"), tmp_path / "f.mp4")
    with pytest.raises(OSError, match="Invalid argument"):  # ffmpeg is not at fault
        write_red(ffmpeg_on_path("libx264"), tmp_path / "f.mp4")
