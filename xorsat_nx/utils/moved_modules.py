"""The modules that have moved since a release. A pickle names each class and function by module."""

import importlib
from importlib.machinery import ModuleSpec
from types import ModuleType

# Each module of today, with the earlier modules whose pickled names it has. A public package
# stands for all earlier modules that held only public names.
_EARLIER_MODULES = {
    "xorsat_nx": "model.errors model.generators",
    "xorsat_nx.experiments": "experiments._results experiments.results experiments._running "
    "experiments._summary experiments._sweep experiments._trials",
    "xorsat_nx.experiments.choices": "experiments._rules",
    "xorsat_nx.model.record": "model.conflicts",
    "xorsat_nx.sparse": "sparse._algebra sparse._certificates sparse._clusters sparse._decimation "
    "sparse._formulas sparse._generators sparse._messages sparse._neighborhood sparse._orders "
    "sparse._peeling sparse._runs sparse._toxic_cycles",
    "xorsat_nx.theory": "theory._ensemble theory._ensemble_results theory._fixed_points "
    "theory._shortest_clause theory._thresholds theory._transitions theory._ucp",
    "xorsat_nx.theory.distributions": "theory._distributions",
    "xorsat_nx.theory.recursion": "theory._recursion",
    "xorsat_viz": "_animate _animate_rounds _conflict _draw _explorer _layout _movie "
    "_plots_decimation _plots_sweeps _plots_theory _ring animation.rounds",
    "xorsat_viz.animation.old_movies": "_scene _script",
}
_MOVED = {
    f"{today.partition('.')[0]}.{earlier}": today
    for today, modules in _EARLIER_MODULES.items()
    for earlier in modules.split()
}


class MovedModules:
    """On ``sys.meta_path``, it gives an earlier module's name the contents of its successor."""

    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in _MOVED else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        """Python then makes an ordinary, empty module."""

    def exec_module(self, module: ModuleType) -> None:
        successor = vars(importlib.import_module(_MOVED[module.__name__]))
        for name, member in successor.items():
            if not name.startswith("__"):
                setattr(module, name, member)
