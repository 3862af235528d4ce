"""Python's own collections, NumPy's arrays, SciPy's sparse matrices and NetworkX's graphs, as tables in scratch.

None of those packages is imported: whoever passes one of their objects has imported it already.
"""
from __future__ import annotations

import dataclasses
import datetime
import decimal
import itertools
import numbers
import os
import sys
import warnings
from collections import abc
from typing import Any, Iterable, Iterator, Sequence

from . import _native
from ._errors import GraphmillWarning, InputError, UsageError
from ._tasks import depth_of_user
from ._types import ArrowStream

_ROWS_AT_ONCE = 4096
_LARGEST_ID = 2**64 - 1
_EDGE_COLUMNS = ("source", "target", "weight", "time")
# Options whose table lists edges. The others list nodes.
_OF_EDGES = ("remove", "pairs")

Batch = Sequence[Sequence[Any]]  # some thousands of rows, by columns


@dataclasses.dataclass
class Columns:
    """A table that is read once, a batch at a time. `options` are what its source says of the graph."""

    names: Sequence[str]
    batches: Iterable[Batch]
    options: dict[str, Any] = dataclasses.field(default_factory=dict)

    def held(self, origin: str, scratch: list[bytes]) -> _native.Rows:
        rows = _native.Rows(list(self.names), scratch)
        for batch in self.batches:
            rows.add([_cells(origin, name, column) for name, column in zip(self.names, batch)])
        rows.end()
        return rows


def _cell(origin: str, name: str, value: Any) -> int | float | str | None:
    if value is None or isinstance(value, str):
        return value
    if isinstance(value, numbers.Integral):
        whole = int(value)
        if 0 <= whole <= _LARGEST_ID:
            return whole
        return float(whole) if name == "weight" else str(whole)
    if isinstance(value, (numbers.Real, decimal.Decimal)):
        return float(value)
    if isinstance(value, datetime.date):
        return value.isoformat()
    raise TypeError(f"{origin}: a {name} of type {type(value).__name__} cannot be taken; it may be a number or text")


def _cells(origin: str, name: str, column: Sequence[Any]) -> list[Any]:
    """Values of the four types that `Rows` takes. Most columns have them already."""
    kinds = set(map(type, column))
    if kinds <= {str, float} or (kinds == {int} and min(column) >= 0 and max(column) <= _LARGEST_ID):
        return list(column)
    return [_cell(origin, name, value) for value in column]


def _is_a(value: object, package: str, name: str) -> bool:
    return isinstance(value, getattr(sys.modules.get(package), name, ()))


def _is_sparse(value: object) -> bool:
    return "scipy.sparse" in sys.modules and bool(sys.modules["scipy.sparse"].issparse(value))


def _is_row(value: object) -> bool:
    return isinstance(value, (tuple, list)) or _is_a(value, "numpy", "ndarray")


def is_collection(value: object) -> bool:
    """Whether iterating gives its items. That of a data frame gives its columns' names."""
    others = (str, bytes, os.PathLike, abc.Mapping, ArrowStream)
    return isinstance(value, abc.Iterable) and not isinstance(value, others) and not hasattr(value, "columns")


def _peek(items: Iterable[Any]) -> tuple[list[Any], Iterator[Any]]:
    """The first item, if any, and all of them."""
    rest = iter(items)
    first = list(itertools.islice(rest, 1))
    return first, itertools.chain(first, rest)


def _in_batches(origin: str, rows: Iterable[Any], width: int) -> Iterator[Batch]:
    rows, done = iter(rows), 0
    while batch := list(itertools.islice(rows, _ROWS_AT_ONCE)):
        if not set(map(type, batch)) <= {tuple, list} or set(map(len, batch)) != {width}:
            for index, row in enumerate(batch, done):
                if not _is_row(row) or len(row) != width:
                    raise InputError(f"{origin}: item {index} is {row!r:.60}, and not {width} values like the first")
        done += len(batch)
        yield list(zip(*batch))


def _in_slices(arrays: Sequence[Any]) -> Iterator[Batch]:
    for start in range(0, len(arrays[0]), _ROWS_AT_ONCE):
        slices = [array[start:start + _ROWS_AT_ONCE] for array in arrays]
        # tolist() would give nanoseconds as bare numbers.
        yield [(each.astype(str) if each.dtype.kind == "M" else each).tolist() for each in slices]


def _edge_names(origin: str, width: int, arguments: dict[str, Any]) -> Sequence[str]:
    if not 2 <= width <= len(_EDGE_COLUMNS):
        raise InputError(f"{origin}: an edge has two to four values ({', '.join(_EDGE_COLUMNS)}), and not {width}")
    third_is_time = str(arguments.get("time_column")) in ("3", "time" if width == 3 else "3")
    return ("source", "target", "time", "weight")[:width] if third_is_time else _EDGE_COLUMNS[:width]


def _edges_of_array(origin: str, array: Any, arguments: dict[str, Any]) -> Columns:
    if array.ndim == 1 and array.dtype.names:
        return Columns(array.dtype.names, _in_slices([array[name] for name in array.dtype.names]))
    if _is_a(array, "numpy", "matrix"):
        array = array.A
    advice = "for an adjacency matrix, pass scipy.sparse.csr_matrix(array)"
    if array.ndim != 2 or (array.shape[0] != 2 and not 2 <= array.shape[1] <= len(_EDGE_COLUMNS)):
        raise InputError(f"{origin}: an array of edges has 2 to 4 columns, or 2 rows, and not {array.shape}; {advice}")
    rows, columns = array.shape
    by_rows = 2 <= columns <= len(_EDGE_COLUMNS)
    if by_rows and rows in (2, columns):
        warnings.warn(f"{origin}: each row of this {rows} by {columns} array is taken as an edge; if each column is "
                      f"one, pass array.T.tolist(); {advice}", GraphmillWarning, stacklevel=depth_of_user())
    arrays = list(array.T if by_rows else array)
    return Columns(_edge_names(origin, len(arrays), arguments), _in_slices(arrays))


def _edges_of_matrix(matrix: Any, arguments: dict[str, Any]) -> Columns:
    matrix = matrix.tocsr()
    if not matrix.has_canonical_format:  # repeats add up, as everywhere in SciPy
        matrix = matrix.copy()
        matrix.sum_duplicates()
    entries = matrix.tocoo(copy=False)
    arrays = [entries.row, entries.col, entries.data]
    if matrix.dtype == bool:
        arrays = [entries.row[entries.data], entries.col[entries.data]]
    rows, columns = matrix.shape
    options: dict[str, Any] = {"nodes": range(max(rows, columns))}
    if arguments.get("bipartite") or (rows != columns and not arguments.get("no_bipartite")):
        sides = itertools.chain(map("left:{}".format, range(rows)), map("right:{}".format, range(columns)))
        options = {"nodes": sides, "bipartite": True}
    return Columns(_EDGE_COLUMNS[:len(arrays)], _in_slices(arrays), options)


def _edges_of_network(origin: str, graph: Any, arguments: dict[str, Any]) -> Columns:
    weight, time = arguments.get("weight_column") or "weight", arguments.get("time_column")
    defaults: dict[Any, int | None] = {}  # for each attribute that is read
    if any(weight in data for _, _, data in graph.edges(data=True)):
        defaults[weight] = 1
    if time is not None:
        defaults[time] = None
    rows = ((source, target, *itertools.starmap(data.get, defaults.items()))
            for source, target, data in graph.edges(data=True))
    options: dict[str, Any] = {}
    if arguments.get("undirected") is None:
        options["directed"] = graph.is_directed()
    if any(isinstance(node, str) for node in graph):
        options["ids"] = "string"
    if lone := [node for node, degree in graph.degree if degree == 0]:
        options["nodes"] = lone
    names = ["source", "target", *map(str, defaults)]
    return Columns(names, _in_batches(origin, rows, len(names)), options)


def as_edges(origin: str, value: Any, arguments: dict[str, Any]) -> Any:
    """`Columns` if it holds edges, a list if it holds other things, and otherwise the value itself."""
    if _is_a(value, "networkx", "Graph"):
        return _edges_of_network(origin, value, arguments)
    if _is_sparse(value):
        return _edges_of_matrix(value, arguments)
    if _is_a(value, "numpy", "ndarray") and not (value.ndim == 1 and value.dtype.kind in "UO"):
        return _edges_of_array(origin, value, arguments)
    if not is_collection(value):
        return value
    first, items = _peek(value)
    if not first or not _is_row(first[0]):
        return list(items)
    names = getattr(first[0], "_fields", None) or _edge_names(origin, len(first[0]), arguments)
    return Columns(names, _in_batches(origin, items, len(names)))


def as_table(option: str, value: Any) -> Columns | None:
    """For an option that reads a file. None if the value is no collection."""
    if isinstance(value, abc.Set):  # NetworkX's views are sets and mappings both
        value = iter(value)
    elif isinstance(value, abc.Mapping):
        value = value.items()
    if not is_collection(value):
        return None
    first, items = _peek(value)
    of_nodes = ("node", "label" if option == "labels" else "value")
    names: Sequence[str] = _EDGE_COLUMNS if option in _OF_EDGES else of_nodes
    if first and _is_row(first[0]):
        width = len(first[0])
        names = getattr(first[0], "_fields", None) or [*names, *map("value{}".format, range(len(names), width))][:width]
        return Columns(names, _in_batches(option, items, width))
    if option in _OF_EDGES and not first:
        return Columns(names[:2], [])
    return Columns(names[:1], _in_batches(option, zip(items), 1))


def add_implied_options(origin: str, edges: Columns, arguments: dict[str, Any]) -> None:
    """The user's own options win, unless nodes would be lost by that."""
    if "nodes" in edges.options and arguments.get("nodes") is not None:
        raise UsageError(f"nodes: the {origin} has its own list of nodes; add them there")
    for name, value in edges.options.items():
        if arguments.get(name) is None:
            arguments[name] = value
