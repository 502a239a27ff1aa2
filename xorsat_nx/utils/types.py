"""Type aliases shared by all packages."""

from collections.abc import Hashable, Sequence
from typing import Any, Protocol, TypeAlias, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

Node: TypeAlias = Hashable
# For the keys of a mapping, since type checkers refuse a dict[str, int] as a Mapping[Node, int].
Label = TypeVar("Label", bound=Hashable)
Array: TypeAlias = NDArray[Any]  # only where none of the next four fits
Mask: TypeAlias = NDArray[np.bool_]  # one truth value for each node or edge
Indices: TypeAlias = NDArray[np.signedinteger[Any]]  # numbers of nodes, entries or iterations
Bits: TypeAlias = NDArray[np.uint8]  # values in GF(2)
Floats: TypeAlias = NDArray[np.floating[Any]]
Seed: TypeAlias = (
    int
    | Sequence[int]
    | np.random.SeedSequence
    | np.random.BitGenerator
    | np.random.Generator
    | None
)


class SparseMatrix(Protocol):
    """A sparse array or matrix of scipy, in any layout."""

    def tocoo(self) -> Any: ...


MatrixLike: TypeAlias = ArrayLike | SparseMatrix
