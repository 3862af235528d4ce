"""What the generated functions do: turn arguments into the command's words, and its outcome into objects."""
from __future__ import annotations

import contextlib
import datetime
import json
import numbers
import os
import tempfile
from typing import Any, Iterable, NoReturn, Union

from . import _native
from ._errors import IoError, NotConvergedError, UsageError
from ._graph import Graph
from ._result import Result
from ._tables import Columns, add_implied_options, as_edges, as_table, is_collection
from ._tasks import bar_width, finish
from ._types import ArrowStream, Path, SparseMatrix

# NumPy's arrays, NetworkX's graphs and dictionaries are among the iterables.
Table = Union[Path, ArrowStream, Iterable[Any]]
GraphLike = Union[Graph, SparseMatrix, Table]

_GRAPH_TYPES = ("a Graph; a path, or a list of them; a list of tuples; a NumPy array; a SciPy sparse matrix; "
                "a NetworkX graph; or a data frame, a Result or anything else with __arrow_c_stream__")
_TABLE_TYPES = "a path; a list, set, dictionary or NumPy array; or a data frame, a series or a Result"

# What messages call a graph that has no path.
_TEMPORARY_NAME = b"<temporary graph>"


def _text_of(name: str, value: object) -> bytes:
    """One value as it would be typed. The command's own code checks it."""
    if isinstance(value, Graph):
        if value.path is None:
            raise UsageError(f"{name}: a temporary graph cannot be an input; import it with an output")
        value = value.path
    if isinstance(value, os.PathLike):
        text = os.fsencode(value)
    elif isinstance(value, str):
        text = value.encode(errors="surrogateescape")
    elif isinstance(value, datetime.date):
        text = value.isoformat().encode()
    elif isinstance(value, numbers.Number) or type(value).__name__ in ("bool", "bool_"):  # the last are NumPy's
        text = str(value).encode()
    else:
        raise TypeError(f"{name}: cannot take a value of type {type(value).__name__}")
    if (not text and name != "missing") or b"\0" in text:
        raise UsageError(f"{name}: the value is empty, or holds a null character")
    return text


def _texts_of(name: str, value: object, takes_list: bool) -> list[bytes]:
    if takes_list and isinstance(value, Iterable) and not isinstance(value, (str, bytes)):
        return [_text_of(name, item) for item in value]
    return [] if value is None else [_text_of(name, value)]


def _scratch_folders(arguments: dict[str, Any]) -> list[bytes]:
    """Those that the call itself will use."""
    keywords = [(name, text) for name in ("scratch", "config") for text in _texts_of(name, arguments.get(name), True)]
    graph = arguments.get("graph")
    return _native.scratch_for(keywords, graph._native.path() if isinstance(graph, Graph) else b"")


def _stream_of(origin: str, table: ArrowStream | Columns, arguments: dict[str, Any]) -> object:
    if isinstance(table, Columns):
        return table.held(origin, _scratch_folders(arguments)).arrow_stream()
    return table.__arrow_c_stream__()


def _refuse_type(name: str, value: object, taken: str) -> NoReturn:
    raise TypeError(f"{name}: cannot take a value of type {type(value).__name__}; it takes {taken}")


def _as_file(name: str, value: object, arguments: dict[str, Any], stack: contextlib.ExitStack) -> Path:
    """For an option that reads a file. A table is put in scratch."""
    if isinstance(value, (str, os.PathLike)):
        return value
    table = value if isinstance(value, ArrowStream) else as_table(name, value)
    if table is None:
        _refuse_type(name, value, _TABLE_TYPES)
    parent = os.fsdecode(_scratch_folders(arguments)[0])
    try:
        folder = stack.enter_context(tempfile.TemporaryDirectory(prefix="graphmill-", dir=parent))
    except OSError as error:
        raise IoError(f"{name}: cannot put the table in the scratch folder {parent}: {error.strerror}") from None
    path = os.path.join(folder, f"{name}.parquet")
    finish(_native.write_table(_stream_of(name, table, arguments), name, os.fsencode(path)))
    return path


def _inputs_of(name: str, arguments: dict[str, Any]) -> tuple[object, list[bytes]]:
    """The Arrow stream among the inputs, if any, and the paths of the others. It adds the options that they imply."""
    if arguments[name] is None:
        return None, []
    given = as_edges(name, arguments[name], arguments)
    items = [as_edges(name, item, arguments) for item in given] if isinstance(given, list) else [given]
    tables = [item for item in items if isinstance(item, (ArrowStream, Columns))]
    others = [item for item in items if not isinstance(item, (ArrowStream, Columns))]
    for item in others:
        if not isinstance(item, (str, os.PathLike, Graph)):
            _refuse_type(name, item, _GRAPH_TYPES)
    if len(tables) > 1:
        raise UsageError(f"{name}: only one table can be imported at a time")
    if tables and isinstance(tables[0], Columns):
        add_implied_options(name, tables[0], arguments)
    return _stream_of(name, tables[0], arguments) if tables else None, [_text_of(name, item) for item in others]


def call(command: str, types: dict[str, str], operand_names: list[str], arguments: dict[str, Any]) -> Any:
    """Perform `command`. `types` are its function's annotations, which tell what may be a list or a table."""
    first = arguments[operand_names[0]]
    graph = None
    stream: object = None
    if operand_names[0] == "graph" and isinstance(first, Graph):
        graph, operands = first._native, [first._native.path() or _TEMPORARY_NAME]
    elif operand_names[0] in ("graph", "input") and command != "verify":
        stream, operands = _inputs_of(operand_names[0], arguments)
    else:
        takes_list = operand_names[0] == "folders"
        operands = [text for name in operand_names for text in _texts_of(name, arguments[name], takes_list)]
    if "None" not in types[operand_names[0]] and not operands and stream is None:
        raise UsageError(f"{operand_names[0]} is missing or empty")

    with contextlib.ExitStack() as stack:
        keywords: list[tuple[str, bytes]] = []
        for name, value in arguments.items():
            if name in operand_names or value is None:
                continue
            takes_list = "Iterable" in types[name]
            if "Table" in types[name]:
                tables = value if takes_list and is_collection(value) else [value]
                value, takes_list = [_as_file(name, table, arguments, stack) for table in tables], True
            keywords += [(name, text) for text in _texts_of(name, value, takes_list)]
        task = _native.perform(command, operands, keywords, graph, stream, bar_width())
        finish(task)

    returned = _outcome(command, task)
    if task.status() == NotConvergedError.status:
        error = NotConvergedError(task.message())
        error.result = returned
        raise error
    return returned


def _outcome(command: str, task: _native.Task) -> object:
    stats, rows, graph = json.loads(task.stats()), task.rows(), task.graph()
    if rows is not None:
        # Graph.edges() is written as any other list of edges is.
        return Result("msf" if command == "edges" else command, rows, stats)
    if graph is not None:
        return Graph(graph, stats).info if command == "info" else Graph(graph, stats)
    return stats
