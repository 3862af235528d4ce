"""What Python programs have at hand, against the same edges as text."""
import collections
import datetime
import importlib
import os
import pathlib
import random
import subprocess
import sys
import unittest
import unittest.mock
import warnings

import graphmill as gm
from support import InFolder, command

try:
    nx, np, sparse = map(importlib.import_module, ("networkx", "numpy", "scipy.sparse"))
except ImportError:
    np = None

EDGES = [(1, 2, 0.5), (2, 3, 2), (3, 1, -1), (3, 4, 4), (100, 4, 8)]


class AgainstText(InFolder):
    def setUp(self):
        super().setUp()
        catcher = warnings.catch_warnings()
        catcher.__enter__()
        self.addCleanup(catcher.__exit__)
        warnings.simplefilter("error", gm.GraphmillWarning)

    def assert_is_graph(self, given, rows, given_options={}, **options):
        text = "".join("\t".join(map(str, row)) + "\n" for row in rows)
        expected = gm.info(self.write("edges.tsv", text), no_header=True, **options)["fingerprint"]
        self.assertEqual(gm.info(given, **given_options)["fingerprint"], expected)


class Collections(AgainstText):
    def test_tuples_are_edges(self):
        pairs = [edge[:2] for edge in EDGES]
        for given in (pairs, tuple(pairs), set(pairs), iter(pairs), list(map(list, pairs))):
            self.assert_is_graph(given, pairs)
        self.assert_is_graph(EDGES, EDGES)
        names = [("source", "target"), ('é, "b"', "#c"), ("#c", 7)]
        self.assertEqual(list(gm.import_graph(names).edges()), [("#c", "7"), ("source", "target"), ('é, "b"', "#c")])
        self.assertEqual(list(gm.import_graph([(2**64 - 1, 2**53 + 1)]).edges()), [(2**64 - 1, 2**53 + 1)])

    def test_many_batches_whose_kind_shows_late(self):
        draw = random.Random(1).randrange
        rows = [(draw(999), draw(999), draw(9)) for _ in range(10_000)] + [(1, 2, 0.25)]
        self.assert_is_graph(rows, rows)
        self.assertRaisesRegex(gm.InputError, r"item 10001 is \(1, 2\)", gm.info, rows + [(1, 2)])
        self.assertRaisesRegex(gm.InputError, "item 1 is 'cd'", gm.info, [("a", "b"), "cd"])

    def test_times_and_named_fields(self):
        day = datetime.date(2024, 1, 4)
        for column in (3, "time"):
            self.assertEqual(list(gm.import_graph([(1, 2, day)], time_column=column).edges()), [(1, 2, 1704326400)])
        Trip = collections.namedtuple("Trip", "km source target")
        self.assertEqual(list(gm.import_graph([Trip(5, "a", "b")], weight_column="km").edges()), [("a", "b", 5)])

    def test_tuples_are_added_to_a_graph_and_paths_stay_paths(self):
        graph = gm.import_graph([(1, 2)], "g")
        self.assertEqual(list(gm.import_graph([graph, [(2, 3)]]).edges()), [(1, 2), (2, 3)])
        days = [self.write("day1.txt", "1 2\n"), self.write("day2.txt", "2 3\n")]
        self.assertEqual(list(gm.wcc(days)), [(1, 1), (2, 1), (3, 1)])
        self.assertEqual(gm.info(pathlib.Path().glob("day*.txt"))["edges"], 2)

    def test_lists_sets_and_dictionaries_are_tables_of_nodes(self):
        graph = gm.import_graph([("a", "b"), ("b", "c"), ("c", "node")])
        expected = list(gm.pagerank(graph, seed=["node", "b"]))
        for seeds in (["node", "b"], {"node", "b"}, {"node": 1, "b": 1}, [("node", 2), ("b", 2)]):
            self.assertEqual(list(gm.pagerank(graph, seeds=seeds)), expected)
        self.assertEqual(list(gm.pagerank(graph, seeds={"c": 3, "b": 0.5})),
                         list(gm.pagerank(graph, seeds=self.write("seeds.txt", "c 3\nb 0.5\n"))))
        labelled = gm.import_graph([(1, 2), (2, 3)], labels={1: "one"}, nodes=range(5), remove=[(2, 3)])
        self.assertEqual((labelled.info["nodes"], list(labelled.edges())), (5, [(1, 2)]))
        self.assertEqual(dict((row[0], row[-1]) for row in gm.bfs(labelled, source="one"))[2], 1)
        self.assertRaisesRegex(gm.UsageError, "did you mean 'node'", gm.pagerank, graph, seeds=["nod"])

    def test_another_type_is_told_those_that_are_taken(self):
        for wrong in (5, {1: [2, 3]}, [1, 2, 3], b"edges.txt", object()):
            self.assertRaisesRegex(TypeError, "a list of tuples; a NumPy array.*NetworkX", gm.pagerank, wrong)
        self.assertRaisesRegex(TypeError, "seeds: .* a list, set, dictionary", gm.pagerank, [(1, 2)], seeds=1)
        self.assertRaisesRegex(TypeError, "a source of type tuple", gm.pagerank, [((0, 0), (0, 1))])
        self.assertRaisesRegex(gm.InputError, "two to four values", gm.pagerank, [(1,)])
        self.assertRaisesRegex(gm.UsageError, "empty", gm.pagerank, [])

    def test_tables_go_to_scratch_however_that_is_named(self):
        def seeds():
            yield 1
            seen.extend(os.listdir("scratch"))

        self.write("settings.toml", "scratch = 'scratch'\n")
        for variables, options in (({}, {"scratch": "scratch"}), ({"GRAPHMILL_SCRATCH": "scratch"}, {}),
                                   ({}, {"config": "settings.toml"})):
            seen = []
            with unittest.mock.patch.dict(os.environ, variables):
                gm.pagerank([(1, 2)], seeds=seeds(), **options)
            self.assertEqual((len(seen), os.listdir("scratch")), (1, []))

    def test_the_edges_of_a_graph_are_a_result(self):
        gm.generate("grid", 150, "grid.txt", weights=True, shuffle=True)
        exported = [line for line in command("export", "grid.txt").splitlines() if not line.startswith("#")]
        gm.import_graph("grid.txt").edges(memory="32M").write("edges.tsv")
        written = pathlib.Path("edges.tsv").read_text().splitlines()
        self.assertEqual((written[0], len(written) - 1), ("source\ttarget\tweight", len(exported)))
        for ours, theirs in zip(written[1:], exported):
            self.assertEqual(ours.split(), theirs.split())
        self.assertEqual(list(gm.import_graph([("b", "a"), ("b", "b")], undirected=True).edges()),
                         [("a", "b"), ("b", "b")])
        self.assertEqual(list(gm.import_graph([(2, 1)], bipartite=True).edges()), [("left:2", "right:1")])

    def test_a_notebook_gets_small_tables_in_which_names_stay_text(self):
        graph = gm.import_graph([("<b>&\u202e", str(node)) for node in range(1500)])
        self.assertIn("<td>1,501</td><td>1,500</td>", graph._repr_html_())
        page = graph.edges()._repr_html_()
        self.assertEqual(page.count("<td>&lt;b&gt;&amp;\\u202e</td>"), 10)
        self.assertIn("The first 10 of 1,500 rows", page)

    def test_the_package_has_the_command(self):
        script = pathlib.Path(__file__).parents[1] / "scripts" / "graphmill"
        ran = subprocess.run([sys.executable, script, "wcc", "-"], input="1 2\n", capture_output=True, text=True)
        self.assertEqual((ran.returncode, ran.stdout), (0, "node\tcomponent\n1\t1\n2\t1\n"))


@unittest.skipIf(np is None, "needs NumPy, SciPy and NetworkX")
class Libraries(AgainstText):
    def test_arrays_by_rows_or_columns(self):
        pairs = [edge[:2] for edge in EDGES]
        for given in (np.array(pairs), np.array(pairs, np.uint8).T, list(np.array(pairs)), np.array(pairs, float)):
            self.assert_is_graph(given, pairs)
        self.assert_is_graph(np.array(EDGES), EDGES)
        self.assert_is_graph(np.array(EDGES, [("source", "i4"), ("target", "i8"), ("weight", "f4")]), EDGES)
        self.assertEqual(list(gm.pagerank(pairs, seeds=np.array([1, 4]))), list(gm.pagerank(pairs, seed=[1, 4])))

    def test_an_array_that_may_be_a_matrix_is_not_read_in_silence(self):
        for shape in ((2, 2), (3, 3), (2, 3)):
            self.assertRaisesRegex(gm.GraphmillWarning, "taken as an edge", gm.info, np.ones(shape, int))
        for shape in ((5, 5), (7,), (2, 2, 2)):
            self.assertRaisesRegex(gm.InputError, "scipy.sparse", gm.info, np.ones(shape, int))

    def test_a_sparse_matrix_has_every_row_as_a_node(self):
        matrix = sparse.coo_matrix(([1.5, 2, 4], ([0, 0, 2], [1, 1, 0])), shape=(4, 4))
        for given in (matrix, matrix.tocsc(), matrix.tolil(), matrix.todok(), sparse.csr_array(matrix)):
            graph = gm.import_graph(given)
            self.assertEqual((graph.info["nodes"], list(graph.edges())), (4, [(0, 1, 3.5), (2, 0, 4)]))
        repeats = sparse.csr_matrix(([1, 2], [1, 1], [0, 2, 2]), shape=(2, 2))
        self.assertEqual((list(gm.import_graph(repeats).edges()), repeats.nnz), ([(0, 1, 3)], 2))
        self.assertEqual(list(gm.import_graph(matrix > 3.75).edges()), [(2, 0)])
        oblong = gm.import_graph(sparse.csr_matrix([[0, 7, 0]]))
        self.assertEqual((oblong.info["nodes"], list(oblong.edges())), (4, [("left:0", "right:1", 7)]))

    def test_a_network_keeps_its_direction_weights_and_lone_nodes(self):
        for network in (nx.les_miserables_graph(), nx.gnm_random_graph(50, 40, seed=1, directed=True),
                        nx.relabel_nodes(nx.karate_club_graph(), str), nx.empty_graph(3)):
            ours = dict(gm.pagerank(network, weighted=nx.is_weighted(network) and network.size() > 0))
            theirs = nx.pagerank(network, tol=1e-12, max_iter=999)
            self.assertEqual(ours.keys(), theirs.keys())
            self.assertLess(max(abs(ours[node] - theirs[node]) for node in ours), 1e-7)
        roads = nx.MultiDiGraph([(1, 2, {"km": 5}), (1, 2, {"km": 3}), (2, 3)])
        self.assertEqual(list(gm.import_graph(roads, weight_column="km").edges()), [(1, 2, 3), (2, 3, 1)])
        self.assertFalse(gm.info(roads, undirected=True)["directed"])
        self.assertRaisesRegex(gm.UsageError, "own list of nodes", gm.info, nx.empty_graph(3), nodes=[7])
