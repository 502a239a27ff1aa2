"""Saving figures. matplotlib is imported only when a command draws."""

import io
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Any

from .. import FormulaError
from ..utils.atomic_files import replacing

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

PICTURE_FORMATS = ("png", "svg", "pdf", "eps", "pgf")
_SETTINGS: dict[Any, Any] = {
    # TrueType. Matplotlib's default is Type 3, which many publishers refuse.
    "pdf.fonttype": 42,
    "ps.fonttype": 42,
    # The fonts are those of the document that includes the picture.
    "pgf.rcfonts": False,
    "pgf.texsystem": "pdflatex",
}


def save_figure(ax: "Axes", path: Path, dpi: int = 150) -> None:
    """Write the figure that holds the axes, and close it."""
    import matplotlib.pyplot as plt

    figure = ax.figure.figure
    render = _for_latex if path.suffix.lower() == ".pgf" else _in_memory
    try:
        with plt.rc_context(_SETTINGS):
            files = render(figure, path, dpi)
    finally:
        plt.close(figure)
    for name, content in files.items():
        with replacing(path.with_name(name)) as scratch:
            scratch.write_bytes(content)


def _in_memory(figure: "Figure", path: Path, dpi: int) -> dict[str, bytes]:
    """Matplotlib's PDF writer would hide a failed write to a file behind an error of zlib."""
    content = io.BytesIO()
    figure.savefig(content, format=path.suffix[1:].lower(), dpi=dpi)
    return {path.name: content.getvalue()}


def _for_latex(figure: "Figure", path: Path, dpi: int) -> dict[str, bytes]:
    """The PGF file, and the PNG files that hold its images, such as that of a large matrix."""
    from matplotlib.backends.backend_pgf import LatexError

    with TemporaryDirectory() as folder:
        try:
            figure.savefig(Path(folder, path.name), dpi=dpi)
        except (RuntimeError, ValueError, LatexError) as error:
            cause = max(
                str(error).splitlines(), key=lambda line: line.startswith("!")
            )  # LaTeX's own
            raise FormulaError(
                f"a .pgf file needs pdflatex to measure its text: {cause}"
            ) from error
        return {file.name: file.read_bytes() for file in Path(folder).iterdir()}
