"""A movie as a PDF, with a page for each frame."""

import shutil
import subprocess

import matplotlib.pyplot as plt
import numpy as np
import pytest
from PIL import Image

import xorsat_nx as xs
import xorsat_viz as viz

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(not shutil.which("pdftotext"), reason="poppler reads the PDF"),
]
RUN = xs.unit_clause_propagation(xs.from_clauses([[1, 2, 3], [2, 3]]), coins=[1, 0, 0])


def pages_of(path):
    text = subprocess.check_output(["pdftotext", path, "-"], encoding="utf-8")
    return ["".join(page.split()) for page in text.split("\f")[:-1]]


def test_each_page_is_a_vector_picture_of_its_frame_with_its_caption(tmp_path):
    # The style of the movie holds when it is saved later. TrueType keeps every sign as text.
    with plt.rc_context({"savefig.bbox": "tight", "pdf.fonttype": 42}):
        movie = viz.animate(RUN, chart=True)
    movie.save(tmp_path / "run.PDF")
    for page, caption in zip(pages_of(tmp_path / "run.PDF"), movie.captions, strict=True):
        assert "".join(caption.split()) in page
    assert b"/Type3" not in (tmp_path / "run.PDF").read_bytes()
    assert b"/Subtype /Image" not in (tmp_path / "run.PDF").read_bytes()
    last = str(len(movie))
    command = ["pdftoppm", "-r", "100", "-f", last, "-singlefile", "run.PDF", "end"]
    subprocess.run(command, cwd=tmp_path, check=True)
    with Image.open(tmp_path / "end.ppm") as page:
        pixels = np.asarray(page)[:720, :1280]
    # Letters are fitted to pixels differently, so only what has a colour is compared.
    on_page, in_frame = (np.ptp(each, axis=2) > 40 for each in (pixels, movie.frame(-1)))
    assert np.sum(on_page & in_frame) > 0.8 * np.sum(on_page | in_frame)


@pytest.mark.parametrize("animate", [viz.animate, viz.animate_messages, viz.animate_peeling])
def test_math_reaches_every_frame(animate):
    G = xs.from_clauses([[1, 2], [1, -2]])
    plain, typeset = animate(G), animate(G, math=True)
    assert plain.captions == typeset.captions
    for index in range(len(plain)):
        assert plain.frame(index, dpi=40) != typeset.frame(index, dpi=40)
    with pytest.raises(xs.FormulaError, match="math must be"):
        animate(G, math="yes")
