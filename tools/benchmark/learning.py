"""learning.py PEER FOLDER RESULT: runs METIS, igraph or SciPy on what `export --csr` wrote, or writes it for GBBS.

It checks graphmill's RESULT, and prints the peer's seconds without loading, and for METIS its cut.
"""
import ctypes
import sys
import time
from pathlib import Path
from typing import Any, Callable, TypeVar

import igraph
import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

PARTS = 16
PER_NODE = 10
BLOCK_ROWS = 65536
CHECKED_NODES = 4096

Answer = TypeVar("Answer")


def timed(work: Callable[[], Answer]) -> Answer:
    start = time.perf_counter()
    answer = work()
    print(time.perf_counter() - start, end=" ")
    return answer


def simple(matrix: Any) -> Any:
    upper = sparse.triu(matrix + matrix.T, 1)
    return ((upper + upper.T) > 0).astype(np.int32).tocsr()


def to_igraph(matrix: Any, directed: bool) -> Any:
    entries = matrix.tocoo()
    graph = igraph.Graph(matrix.shape[0], directed=directed)
    graph.add_edges(np.column_stack((entries.row, entries.col)))
    return graph


def degree(matrix: Any, ids: Any, rows: Any) -> None:
    assert np.array_equal(rows, np.column_stack((ids, matrix.getnnz(axis=0), matrix.getnnz(axis=1))))


def partition(matrix: Any, ids: Any, rows: Any) -> None:
    graph = simple(matrix)
    nodes, one, count, cut = (np.array([value], np.int32) for value in (len(ids), 1, PARTS, 0))
    parts = np.zeros(len(ids), np.int32)
    arrays = [nodes, one, graph.indptr, graph.indices, None, None, None, count, None, None, None, cut, parts]
    pointers = [None if array is None else ctypes.c_void_p(array.ctypes.data) for array in arrays]
    assert timed(lambda: ctypes.CDLL("libmetis.so.5").METIS_PartGraphKway(*pointers)) == 1
    assert np.bincount(rows[:, 1].astype(int)).max() <= np.ceil(1.03 * len(ids) / PARTS)
    print(cut[0], end="")


def bridges(matrix: Any, ids: Any, rows: Any) -> None:
    edges = sparse.triu(simple(matrix)).tocsr().tocoo()
    found = np.sort(timed(to_igraph(edges, False).bridges)).astype(int)
    assert np.array_equal(rows.reshape(-1, 2), np.column_stack((ids[edges.row[found]], ids[edges.col[found]])))


def toposort(matrix: Any, ids: Any, rows: Any) -> None:
    graph = to_igraph(matrix, True)

    def condense() -> tuple[Any, Any, Any]:
        components = graph.connected_components(mode="strong")
        condensed = components.cluster_graph()
        return components.membership, condensed, condensed.topological_sorting()

    membership, condensed, order = timed(condense)
    depths = [0] * len(order)
    for component in order:
        depths[component] = max((depths[other] + 1 for other in condensed.predecessors(component)), default=0)
    assert np.array_equal(rows[:, 1], np.array(depths)[membership])


def scc(matrix: Any, ids: Any, rows: Any) -> None:
    matrix = matrix.astype(float)  # or else converting it would be timed
    _, labels = timed(lambda: csgraph.connected_components(matrix, connection="strong"))
    _, firsts = np.unique(labels, return_index=True)
    assert np.array_equal(rows[:, 1], ids[firsts[labels]])


def gbbs(matrix: Any, ids: Any, rows: Any) -> None:
    graph = simple(matrix)
    graph.sort_indices()
    assert np.all(rows[:, 1] <= graph.getnnz(axis=1))
    head = [len(ids), graph.nnz, 8 * (len(ids) + 4) + 4 * graph.nnz]
    with open("peer.bin", "wb") as out:
        np.concatenate((head, graph.indptr)).astype(np.int64).tofile(out)
        graph.indices.astype(np.uint32).tofile(out)


def similar(matrix: Any, ids: Any, rows: Any) -> None:
    """The time is that of the products alone, so choosing each node's best is free. The first nodes are checked."""
    graph = simple(matrix)
    timed(lambda: sum((graph[first:first + BLOCK_ROWS] @ graph).nnz for first in range(0, len(ids), BLOCK_ROWS)))
    degrees = graph.getnnz(axis=1)
    pairs = (graph[:CHECKED_NODES] @ graph).tocoo()
    node, other, shared = (column[pairs.row != pairs.col] for column in (pairs.row, pairs.col, pairs.data))
    score = shared / (degrees[node] + degrees[other] - shared)
    order = np.lexsort((other, -score, node))
    best = order[np.arange(len(order)) - np.searchsorted(node[order], node[order]) < PER_NODE]
    assert np.array_equal(rows[:len(best)], np.column_stack((ids[node[best]], ids[other[best]], score[best])))


def main(peer: str, folder: Path, result: Path) -> None:
    indptr, indices = np.load(folder / "indptr.npy"), np.load(folder / "indices.npy")
    ids = np.loadtxt(folder / "ids.tsv", skiprows=1)
    matrix = sparse.csr_matrix((np.ones(len(indices), np.int32), indices, indptr), shape=(len(ids), len(ids)))
    rows = np.loadtxt(result, skiprows=1, max_rows=CHECKED_NODES * PER_NODE if peer == "similar" else None)
    peers = {check.__name__: check for check in (degree, partition, bridges, toposort, scc, gbbs, similar)}
    peers[peer](matrix, ids, rows)
    print()


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]), Path(sys.argv[3]))
