"""The shape of the library: its imports, its public names and its two APIs."""

import inspect
import os
import pkgutil
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import xorsat_nx as xs
import xorsat_viz as viz

PUBLIC = [xs, xs.sparse, xs.theory, xs.experiments, viz]
SHARED = sorted(name for name in set(xs.__all__) & set(xs.sparse.__all__) if name.islower())


def python(code, **options):
    command = [sys.executable, "-c", code]
    return subprocess.run(command, capture_output=True, text=True, check=True, **options).stdout


@pytest.mark.slow
def test_importing_loads_nothing_heavy(tmp_path):
    code = (
        "import sys, xorsat_nx as xs; xs.rank(xs.from_clauses([[1, 2]])); xs.theory.d_min(3);"
        "from xorsat_nx.cli import main; main(['generate', '-n', '3', '-m', '1', '-o', 'f.cnf']);"
        "print({'numba', 'matplotlib'} & set(sys.modules));"
        "import xorsat_viz; print('matplotlib.pyplot' in sys.modules)"
    )
    assert python(code, cwd=tmp_path).split()[-2:] == ["set()", "False"]


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="no variable moves the cache folder of Windows")
@pytest.mark.parametrize("home_is_writable", [True, False])
def test_kernels_work_where_the_install_is_read_only(tmp_path, home_is_writable):
    package, home = tmp_path / "xorsat_nx", tmp_path / "home"
    shutil.copytree(Path(xs.__file__).parent, package, ignore=shutil.ignore_patterns("__pycache__"))
    # A file in a folder's place stops root too, which permissions do not.
    (package / "sparse" / "__pycache__").touch()
    home.mkdir() if home_is_writable else home.touch()
    folders = dict.fromkeys(["HOME", "XDG_CACHE_HOME"], str(home))
    environment = {**os.environ, **folders, "XORSAT_NX_JIT": "always"}
    environment.pop("NUMBA_CACHE_DIR", None)
    code = "import xorsat_nx as xs; print(xs.sparse.peel(xs.sparse.from_clauses([[1]])))"
    assert python(code, cwd=tmp_path, env=environment) == "Peeling(1 round)\n"
    assert any(tmp_path.rglob("*.nbi")) == home_is_writable


@pytest.mark.parametrize("module", PUBLIC, ids=lambda module: module.__name__)
def test_public_names_are_listed_and_documented(module):
    assert {name for name in dir(module) if not name.startswith("_")} == set(module.__all__)
    for name in module.__all__:
        member = getattr(module, name)
        assert member.__doc__, name
        if inspect.isfunction(member):
            documented = member.__doc__.partition("Parameters\n")[2].partition("Returns\n")[0]
            named = {
                w
                for line in documented.splitlines()
                for w in line.split(" : ")[0].strip().split(", ")
            }
            assert set(inspect.signature(member).parameters) <= named, name


def test_the_two_apis_have_the_same_functions():
    functions = [
        {n for n in m.__all__ if inspect.isfunction(getattr(m, n))} for m in (xs, xs.sparse)
    ]
    assert functions[0] - functions[1] == {
        "variables",
        "clauses",
        "rhs",
        "to_sparse",
        "from_sparse",
        "from_bipartite",
        "from_equations",
        "tseitin_formula",
        "decimate",
        "message_passing",
        "iter_message_passing",
    }
    assert functions[1] - functions[0] == {"neighborhood"}


@pytest.mark.parametrize("name", SHARED)
def test_twins_take_the_same_arguments_and_name_each_other(name):
    on_graph, on_sparse = getattr(xs, name), getattr(xs.sparse, name)
    first, second = (
        [
            (p.name if p.name != "F" else "G", p.kind, p.default)
            for p in inspect.signature(f).parameters.values()
            if p.name != "after_conflict"  # on a graph, BPGD always follows BP
        ]
        for f in (on_graph, on_sparse)
    )
    assert first == second
    if first[0][0] == "G":
        G = xs.from_clauses([[1]])
        with pytest.raises(xs.FormulaError, match=rf"use xs\.sparse\.{name}$"):
            on_graph(xs.to_sparse(G))
        with pytest.raises(xs.FormulaError, match=rf"use xs\.{name}$"):
            on_sparse(G)


@pytest.mark.parametrize("package", PUBLIC, ids=lambda package: package.__name__)
def test_no_module_has_the_name_of_a_public_function(package):
    """Tools that resolve a dotted name would find the module."""
    functions = {name for name in package.__all__ if callable(getattr(package, name))}
    assert not functions & {found.name for found in pkgutil.iter_modules(package.__path__)}


@pytest.mark.parametrize("module", PUBLIC, ids=lambda module: module.__name__)
def test_help_shows_annotations_as_they_are_written(module):
    """Evaluated, the aliases of arrays and colours run to hundreds of characters."""
    members = [getattr(module, name) for name in module.__all__]
    methods = [m for owner in filter(inspect.isclass, members) for m in vars(owner).values()]
    for function in filter(inspect.isfunction, members + methods):
        if not function.__name__.startswith("_"):
            written = inspect.get_annotations(function).values()
            assert all(isinstance(annotation, str) for annotation in written), function
