"""The instance explorer: one page that needs no server and no network."""

import json
import os
import re
from html import escape
from importlib.resources import files
from typing import Any

import xorsat_nx as xs
from xorsat_nx.arrays import AnyRun, Formula, as_sparse_run, wrap
from xorsat_nx.utils.atomic_files import replacing
from xorsat_nx.utils.types import Seed

from ..layouts.drawable import drawable_graph
from ..layouts.positions import Positions, place
from ..scenes.replay import Replay
from .data import page_data

_SCRIPTS = ("dom", "graph", "chart", "details", "timeline", "main")
_MAX_NODES = 10_000  # every view is computed for every time, which is quadratic


class Explorer:
    """A page, as `explore` gives it. In a notebook it shows by itself."""

    def __init__(self, title: str, data: dict[str, Any]) -> None:
        self._title, self._data = title, data

    @property
    def html(self) -> str:
        """The whole page."""

        def source(name: str) -> str:
            return files(__package__).joinpath("static", name).read_text(encoding="utf-8")

        parts = {
            "title": escape(self._title).encode("ascii", "xmlcharrefreplace").decode(),
            "style": source("style.css"),
            "script": "\n".join(source(f"{name}.js") for name in _SCRIPTS),
            # Without a "<", no label can end the element that holds the data.
            "data": json.dumps(self._data, separators=(",", ":")).replace("<", "\\u003c"),
        }
        return re.sub(r"\{\{(\w+)\}\}", lambda slot: parts[slot[1]], source("page.html"))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the page. A failure leaves an existing file as it was.

        Parameters
        ----------
        path : str or path
        """
        with replacing(path) as scratch:
            scratch.write_text(self.html, encoding="utf-8")

    def __repr__(self) -> str:
        return f"Explorer({self._data['subtitle']})"

    def _repr_html_(self) -> str:
        # A frame of its own keeps each page's names and styles from the notebook's.
        return (
            f'<iframe title="{escape(self._title)}" sandbox="allow-scripts allow-downloads" '
            f'style="width:100%;height:760px;border:1px solid #dcdfe3" '
            f'srcdoc="{escape(self.html)}"></iframe>'
        )


def explore(
    run: AnyRun | Formula,
    *,
    pos: Positions | None = None,
    title: str = "Instance explorer",
    seed: Seed = None,
    limits: bool | None = None,
) -> Explorer:
    """Make a page on which to replay a run, and to see when it was lost and why.

    Parameters
    ----------
    run : Run, sparse.Run, networkx.Graph or SparseFormula
        Of at most 10,000 nodes. A formula gets a run of UCP.
    pos : dict, optional
        As for `draw`.
    title : str
    seed : optional
        The coins of that run on a formula; 0 by default.
    limits : bool, optional
        As for `plot_decimation`.

    Returns
    -------
    Explorer

    Examples
    --------
    >>> viz.explore(xs.random_formula(30, m=20, seed=1))
    Explorer(Unit Clause Propagation · 30 variables, 20 clauses)
    """
    if not isinstance(run, xs.Run | xs.sparse.Run):
        F = wrap(drawable_graph(run, _MAX_NODES).system)
        run = xs.sparse.unit_clause_propagation(F, seed=0 if seed is None else seed)
    elif seed is not None:
        raise xs.FormulaError("seed applies to a formula; a run has its coins already")
    run = as_sparse_run(run)
    factor_graph = drawable_graph(run.formula, _MAX_NODES)
    replay = Replay(run, factor_graph)
    points = place(factor_graph, pos, replay.first_cycle)
    return Explorer(str(title), page_data(replay, points, limits))
