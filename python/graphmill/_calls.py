"""What the generated functions do: turn arguments into the command's words, and its outcome into objects."""
from __future__ import annotations

import contextlib
import datetime
import json
import numbers
import os
import tempfile
from typing import Any, Iterable, Union

from . import _native
from ._errors import IoError, NotConvergedError, UsageError
from ._graph import Graph
from ._result import Result
from ._tasks import bar_width, finish
from ._types import ArrowStream, Path

Table = Union[Path, ArrowStream]
GraphLike = Union[Graph, Path, ArrowStream]
Input = Union[GraphLike, Iterable[GraphLike]]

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


def _as_file(name: str, table: ArrowStream, scratch: object, stack: contextlib.ExitStack) -> str:
    """Put a table in scratch, for an option that reads a file."""
    folders = _texts_of("scratch", scratch, True)
    parent = os.fsdecode(folders[0]) if folders else os.environ.get("TMPDIR", "/var/tmp")
    try:
        folder = stack.enter_context(tempfile.TemporaryDirectory(prefix="graphmill-", dir=parent))
    except OSError as error:
        raise IoError(f"{name}: cannot put the table in the scratch folder {parent}: {error.strerror}") from None
    path = os.path.join(folder, f"{name}.parquet")
    finish(_native.write_table(table.__arrow_c_stream__(), name, os.fsencode(path)))
    return path


def _inputs_of(name: str, value: object) -> tuple[object, list[bytes]]:
    """The Arrow stream among the inputs, if any, and the paths of the others."""
    items = [value]
    if name == "input" and isinstance(value, Iterable) and not isinstance(value, (str, bytes, ArrowStream)):
        items = list(value)
    tables = [item for item in items if isinstance(item, ArrowStream)]
    if len(tables) > 1:
        raise UsageError(f"{name}: only one table can be imported at a time")
    paths = [_text_of(name, item) for item in items if value is not None and not isinstance(item, ArrowStream)]
    return tables[0].__arrow_c_stream__() if tables else None, paths


def call(command: str, types: dict[str, str], operand_names: list[str], arguments: dict[str, Any]) -> Any:
    """Perform `command`. `types` are its function's annotations, which tell what may be a list or a table."""
    first = arguments[operand_names[0]]
    graph = None
    stream: object = None
    if operand_names[0] == "graph" and isinstance(first, Graph):
        graph, operands = first._native, [first._native.path() or _TEMPORARY_NAME]
    elif operand_names[0] in ("graph", "input"):
        stream, operands = _inputs_of(operand_names[0], first)
    else:
        takes_list = operand_names[0] == "folders"
        operands = [text for name in operand_names for text in _texts_of(name, arguments[name], takes_list)]
    if "None" not in types[operand_names[0]] and not operands and stream is None:
        raise UsageError(f"{operand_names[0]} is missing")

    with contextlib.ExitStack() as stack:
        keywords: list[tuple[str, bytes]] = []
        for name, value in arguments.items():
            if name in operand_names:
                continue
            if "Table" in types[name] and isinstance(value, ArrowStream):
                value = _as_file(name, value, arguments["scratch"], stack)
            keywords += [(name, text) for text in _texts_of(name, value, "Iterable" in types[name])]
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
        return Result(command, rows, stats)
    if graph is not None:
        return Graph(graph, stats).info if command == "info" else Graph(graph, stats)
    return stats
