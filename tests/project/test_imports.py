"""Which folder may import which, and that every folder is installed."""

import ast
import tomllib
from importlib.util import resolve_name
from pathlib import Path

import xorsat_nx as xs
import xorsat_viz as viz

ROOT = Path(__file__).parents[2]
CORE = ["utils", "model", "generators", "readwrite", "sparse", "algorithms", "arrays"]
LAYERS = [*CORE, "experiments", "viz", "cli"]
PUBLIC = {
    f"{module.__name__}.{name}"
    for module in (xs, xs.sparse, xs.theory, xs.experiments, viz)
    for name in module.__all__
} | {"xorsat_nx", "xorsat_nx.__version__", "xorsat_viz"}
# What pictures explain is computed by the core's own code, and never by a copy of it.
EXPLANATIONS = {
    "algorithms.message_rules",
    "model.equations",
    "model.signed_graph",
    "sparse.conflicts",
    "sparse.cycles",
    "sparse.derivation",
    "sparse.distances",
    "sparse.orders",
}
# This is all that the core takes from the theory, and it does so only when it is called.
FOR_ENSEMBLE_FORMULA = {
    "xorsat_nx.theory.Ensemble",
    "xorsat_nx.theory.distributions.Poisson",
    "xorsat_nx.theory.ensemble.Ensemble",
    "xorsat_nx.theory.ensemble.distributions",
}
VIZ_MAY_IMPORT = {
    "style": set(),
    "layouts": {"style"},
    "scenes": {"style"},
    "drawing": {"scenes", "layouts", "style"},
    "plots": {"scenes", "layouts", "style"},
    "explorer": {"drawing", "plots", "scenes", "layouts", "style"},
    "animation": {"drawing", "plots", "scenes", "layouts", "style"},
}


def imports(package):
    """Each module of the package with each full name that it imports, at any depth."""
    folder = Path(package.__file__).parent
    for path in folder.rglob("*.py"):
        parent = ".".join([package.__name__, *path.relative_to(folder).parts[:-1]])
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                yield from ((parent, alias.name) for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                source = resolve_name("." * node.level + (node.module or ""), parent)
                yield from ((parent, f"{source}.{alias.name}") for alias in node.names)


IMPORTS = [
    (importer, name)
    for package in (xs, viz)
    for importer, name in imports(package)
    if importer != package.__name__
]


def folder(name):
    return [*name.split("."), ""][1]


def layer(name):
    if name.startswith("xorsat_nx"):  # its flat names come from the algorithms and below
        return folder(name) if folder(name) in (*LAYERS, "theory") else "algorithms"
    return "viz" if name.startswith("xorsat_viz") else None


CROSSING = [(a, b) for a, b in IMPORTS if layer(b) not in (None, layer(a))]


def test_imports_point_one_way():
    assert {layer(importer) for importer, _ in IMPORTS} == {*LAYERS, "theory"} - {"arrays"}
    for importer, name in CROSSING:
        if layer(importer) == "theory":
            assert layer(name) == "utils", (importer, name)
        elif layer(name) == "theory":
            assert layer(importer) not in CORE or name in FOR_ENSEMBLE_FORMULA, (importer, name)
        else:
            assert LAYERS.index(layer(name)) < LAYERS.index(layer(importer)), (importer, name)


def test_pictures_take_only_public_names_utils_arrays_and_explanations_from_the_core():
    taken = [(a, b) for a, b in CROSSING if layer(a) == "viz" and b not in PUBLIC]
    others = {name.rpartition(".")[0] for _, name in taken if layer(name) != "utils"}
    assert {module.removeprefix("xorsat_nx.") for module in others} == {"arrays", *EXPLANATIONS}


def test_no_package_reads_the_private_attributes_of_a_run_or_a_formula():
    core = Path(xs.__file__).parent
    for package in (Path(viz.__file__).parent, core / "cli", core / "experiments"):
        for path in package.rglob("*.py"):
            tree = ast.parse(path.read_text(encoding="utf-8"))
            attributes = [node for node in ast.walk(tree) if isinstance(node, ast.Attribute)]
            used = {node.attr for node in attributes if ast.unparse(node.value) != "self"}
            assert not used & {"_record", "_free", "_system", "_as_arrays"}, path


def test_imports_within_viz_point_one_way():
    assert [path.name for path in Path(viz.__file__).parent.glob("*.py")] == ["__init__.py"]
    within = [(a, b) for a, b in IMPORTS if layer(a) == "viz"]
    assert {folder(importer) for importer, _ in within} == VIZ_MAY_IMPORT.keys()
    for importer, name in within:
        if layer(name) == "viz":
            allowed = {folder(importer), *VIZ_MAY_IMPORT[folder(importer)]}
            assert folder(name) in allowed, (importer, name)
        assert not (folder(importer) == "scenes" and name.startswith("matplotlib")), name


def test_every_folder_is_in_the_list_of_packages():
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    settings = settings["tool"]["setuptools"]
    folders = {
        ".".join([package, *path.parent.relative_to(ROOT / top).parts])
        for package, top in settings["package-dir"].items()
        for suffix in ("py", "js", "css", "html")
        for path in (ROOT / top).rglob(f"*.{suffix}")
    }
    assert folders == set(settings["packages"])


def test_no_module_has_an_underscore():
    """Every module is private unless a package exports its names, so none needs marking."""
    for top in ("xorsat_nx", "viz"):
        assert not list((ROOT / top).rglob("_[a-z]*.py"))
