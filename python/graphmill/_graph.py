"""An open graph."""
from __future__ import annotations

import json
import os
import pathlib
from typing import Iterable

from . import _native
from ._display import html_table
from ._result import Result
from ._types import Facts, Path


class Graph:
    """A graph from `import_graph` or `open`. It stays readable if its folder is replaced, and threads may share it.

    Attributes:
        path: its folder; None if it is temporary, and then it lasts as long as this object
        info: its counts and how it was read, as `info` gives them
        stats: those of the import that made it; empty if it was opened
    """

    def __init__(self, native: _native.Graph, stats: Facts) -> None:
        self._native = native
        self.path = pathlib.Path(os.fsdecode(native.path())) if native.path() else None
        self.info: Facts = json.loads(native.facts())
        self.stats = stats

    def __repr__(self) -> str:
        place = "temporary" if self.path is None else repr(str(self.path))
        return f"<graphmill.Graph {place}: {self.info['nodes']:,} nodes, {self.info['edges']:,} edges>"

    def _repr_html_(self) -> str:
        counts = ["nodes", "edges", "self_loops"]
        kinds = ["directed", "weighted", "timed", "named", "bipartite"]
        row = [f"{self.info[name]:,}" for name in counts] + ["yes" if self.info[name] else "no" for name in kinds]
        return html_table(counts + kinds, [row], "A temporary graph" if self.path is None else str(self.path))

    def edges(
        self,
        *,
        memory: int | str | None = None,
        threads: int | None = None,
        scratch: Path | Iterable[Path] | None = None,
        quiet: bool | None = None,
    ) -> Result:
        """Rows of source, target, and any weight and time, in id order. An undirected edge comes once."""
        from ._calls import call  # which needs this class

        arguments = {"graph": self, "memory": memory, "threads": threads, "scratch": scratch, "quiet": quiet}
        result: Result = call("edges", {"graph": "Graph", **Graph.edges.__annotations__}, ["graph"], arguments)
        return result


def open(folder: Path) -> Graph:
    """Open the stored graph in `folder`. Raises InputError if there is none, and DamagedError if it is damaged."""
    if b"\0" in os.fsencode(folder):
        raise ValueError("the path holds a null character")
    return Graph(_native.Graph(os.fsencode(folder)), {})
