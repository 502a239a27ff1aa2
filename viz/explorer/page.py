"""The instance explorer: one page that needs no server and no network."""

from __future__ import annotations

import json
import os
import re
from base64 import b64encode
from functools import cached_property
from html import escape
from importlib.resources import files
from typing import Any

from xorsat_nx import FormulaError, sparse
from xorsat_nx.arrays import AnyRun, Formula, as_system
from xorsat_nx.utils.atomic_files import replacing
from xorsat_nx.utils.docstrings import documented
from xorsat_nx.utils.errors import warn
from xorsat_nx.utils.types import Seed

from ..layouts.drawable import MAX_EDGES
from ..layouts.positions import Positions
from ..scenes.limits import LIMITS_PARAMETER, LimitsOption, limits_for
from ..scenes.runs import run_to_show
from ..style.palette import MIST
from .appearance import color_rules
from .data import MAX_NODES, MAX_PLAYED, can_play, fits_whole, page_data
from .old_pages import template_for
from .still import still

_IMPORT = re.compile(r'^import \{[^}]*\} from "\./(\w+\.js)";\n', re.MULTILINE)


def _source(name: str) -> str:
    return files(__package__).joinpath("static", name).read_text(encoding="utf-8")


def _script(module: str, seen: set[str]) -> str:
    """A module with each of its imports replaced by that module, unless it has been seen.

    One file cannot hold several modules. In the page they share a scope, so the names at their
    top levels must differ.
    """
    if module in seen:
        return ""
    seen.add(module)
    own = _source(module).replace("\nexport ", "\n")
    return _IMPORT.sub(lambda imported: _script(imported[1], seen), own)


def _filled(template: str, title: str, data: dict[str, Any]) -> str:
    parts = {
        "title": escape(title).encode("ascii", "xmlcharrefreplace").decode(),
        "style": "\n".join([color_rules(), _source("page.css"), _source("panel.css")]),
        "script": _script("main.js", set()),
        # Without a "<", no label can end the element that holds the data.
        "data": json.dumps(data, separators=(",", ":")).replace("<", "\\u003c"),
    }
    return re.sub(r"\{\{(\w+)\}\}", lambda slot: parts[slot[1]], template)


class Explorer:
    """A page on which to replay a run. `explore` makes it, and a notebook shows it by itself.

    Parameters
    ----------
    title : str
        The heading of the page.
    data : dict
        What the page shows, as `explore` prepares it.

    See Also
    --------
    explore : Make the page for a run or a formula.

    Examples
    --------
    >>> page = viz.explore(xs.from_clauses([[1, 2], [2, 3]]))
    >>> page
    Explorer(Unit Clause Propagation · 3 variables, 2 clauses)
    """

    _run: sparse.Run | None = None  # for the still; a pickle leaves it out

    def __init__(self, title: str, data: dict[str, Any]) -> None:
        self._title = title
        self._data = data

    @cached_property
    def html(self) -> str:
        """The whole page as text, with its scripts, styles and data."""
        return _filled(_source("page.html"), self._title, self._data)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the page to a file.

        Parameters
        ----------
        path : str or path
            The file to write. If writing fails, an existing file stays as it was.

        See Also
        --------
        explore : Make the page for a run or a formula.

        Examples
        --------
        >>> viz.explore(xs.from_clauses([[1, 2], [2, 3]])).save("page.html")
        """
        with replacing(path) as scratch:
            scratch.write_text(self.html, encoding="utf-8")

    def __getstate__(self) -> dict[str, Any]:
        """The finished page is stored, since the scripts of a later release need other data."""
        return {"html": self.html, "_title": self._title, "_data": {"subtitle": self._subtitle()}}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        if "html" not in state:
            self.html = _filled(template_for(self._data), self._title, self._data)

    def _subtitle(self) -> str:
        return self._data.get("subtitle") or "{runTitle} · {size}".format(**self._data)

    def __repr__(self) -> str:
        return f"Explorer({self._subtitle()})"

    @cached_property
    def _still(self) -> bytes | None:
        if self._run is None:
            return None
        return still(self._run, self._data["view"], self._data["startsInGame"])

    def _repr_png_(self) -> bytes | None:
        return self._still

    def _repr_html_(self) -> str:
        # A frame of its own keeps each page's names and styles from the notebook's.
        title = escape(self._title)
        frame = (
            f'<iframe class="xorsat" title="{title}" sandbox="allow-scripts allow-downloads" '
            f'style="width:100%;height:760px;border:1px solid {MIST}" '
            f'srcdoc="{escape(self.html)}"></iframe>'
        )
        if self._still is None:
            return frame
        # An untrusted notebook drops the frame and the style, and so shows the image.
        png = b64encode(self._still).decode()
        return (
            f'{frame}<img alt="{title}" src="data:image/png;base64,{png}">'
            "<style>iframe.xorsat + img { display: none !important }</style>"
        )


@documented(LIMITS_PARAMETER)
def explore(
    run: AnyRun | Formula,
    *,
    pos: Positions | None = None,
    title: str = "Instance explorer",
    seed: Seed = None,
    limits: LimitsOption = None,
    play: bool = False,
) -> Explorer:
    """Make a page on which to replay a run, to see why it was lost, and to try it yourself.

    The page marks the run's lucky choices, its fatal choice, its toxic cycles and its conflicts,
    and a click on a mark shows the proof. It draws the whole graph if it has at most 10,000 nodes
    and 100,000 edges, and the cascades of up to 200,000 variables. Above 300 variables it opens
    with the cascades, unless `pos` is given. Without the whole graph it holds only the first
    proofs, and says what it leaves out. A page of thousands of variables takes several seconds,
    and shows a progress bar meanwhile.

    Parameters
    ----------
    run : Run, sparse.Run, networkx.Graph or SparseFormula
        The run to show. For a formula, the page shows a run of UCP on it.
    pos : dict, optional
        The position ``(x, y)`` of each node in the whole graph. The default is `layout`'s.
    title : str, default "Instance explorer"
        The heading of the page.
    seed : int or numpy.random.Generator, optional
        Draws the coins if `run` is a formula. The default is 0.
    {limits}
    play : bool, default False
        Whether the page opens as a game in which the reader makes the choices, and shows nothing
        of the run until asked. Games take formulas of up to 500 variables.

    Returns
    -------
    Explorer
        The page, which can be saved or shown in a notebook. A notebook that cannot run it, because
        it is not trusted or is converted to LaTeX, shows a still picture.

    See Also
    --------
    xorsat_nx.Decimation : Make the choices in Python.
    animate : The same run as a movie.
    draw_conflict : One conflict as a figure.

    Examples
    --------
    >>> viz.explore(xs.random_formula(30, m=20, seed=1))
    Explorer(Unit Clause Propagation · 30 variables, 20 clauses)
    """
    return page_for(run_to_show(run, seed), pos, str(title), limits, bool(play))


def page_for(
    run: sparse.Run,
    pos: Positions | None,
    title: str,
    limits: LimitsOption,
    play: bool,
    reading: str | None = None,
) -> Explorer:
    """What `explore` gives. `reading` is the call that reads the formula from its file."""
    if play and not can_play(run):
        raise FormulaError(
            f"this formula is too large to play: the limits are {MAX_PLAYED} variables, "
            f"{MAX_NODES:,} nodes and {MAX_EDGES:,} edges; xs.Decimation takes any size"
        )
    if pos is not None and not fits_whole(run):
        warn("pos is not used, because the graph is too large for the explorer to draw")
    drawn_limits = limits_for(as_system(run.formula), run.rule, limits)
    page = Explorer(title, page_data(run, pos, drawn_limits, play, reading))
    page._run = run
    return page
