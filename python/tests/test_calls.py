"""The functions, against the command."""
import doctest
import importlib.util
import inspect
import json
import math
import os
import pathlib
import re
import warnings

import graphmill as gm
from support import ROOT, InFolder, command

EDGES = "from,to,weight,time\na,b,2,1\nb,c,3,2\nc,a,1,3\nc,d,5,4\ne,f,1,5\n"
NEEDED = {**dict.fromkeys(("bfs", "sssp", "reach"), {"source": "a"}), "maxflow": {"source": "a", "target": "d"},
          "partition": {"parts": 2}}


def functions():
    """Each command, with its function."""
    return {name.replace("import_graph", "import"): getattr(gm, name) for name in gm._commands.__all__}


class Calls(InFolder):
    def setUp(self):
        super().setUp()
        self.graph = gm.import_graph(self.write("edges.csv", EDGES), "g", time_column="time")

    def test_every_option_in_the_help_is_a_documented_keyword(self):
        listed = re.findall(r"^  ([a-z]+) ", command("--help"), flags=re.M)
        self.assertLessEqual({"import", "maxflow", *listed}, set(functions()))
        for name, function in functions().items():
            lines = (command(name, "--help") + command("help", "options")).splitlines()
            labels = " ".join(line.split("  ")[1] for line in lines if line.startswith("  -"))
            for option in set(re.findall(r"--([a-z-]+)", labels)) - {"json"}:
                keyword = option + "_" if option in ("from", "with") else option.replace("-", "_")
                self.assertIn(keyword, inspect.signature(function).parameters, name)
                self.assertIn(f" {keyword}: ", function.__doc__)

    def test_every_analysis_writes_the_bytes_of_the_command(self):
        tree = gm.import_graph(self.write("tree.txt", "a b 2 1\nb c 3 2\nb d 1 3\n"), "tree", time_column=4)
        for name, function in functions().items():
            if function.__annotations__["return"] != "Result":
                continue
            needed = NEEDED.get(name, {})
            with self.subTest(name):
                expected = command(name, "tree", *(f"--{key}={node}" for key, node in needed.items()))
                result = function(tree, output="direct.tsv", **needed)
                result.write("later.tsv")
                self.assertEqual(pathlib.Path("direct.tsv").read_text(), expected)
                self.assertEqual(pathlib.Path("later.tsv").read_text(), expected)
                self.assertEqual(result.columns, expected.splitlines()[0].split("\t"))
                self.assertEqual(len(list(result)), len(expected.splitlines()) - 1)

    def test_rows_are_python_values_and_can_be_read_again(self):
        result = gm.bfs(self.graph, source=["a", "d"], parents=True)
        rows = {node: (distance, parent) for node, distance, parent in result}
        self.assertEqual(rows["c"], (2, "b"))
        self.assertEqual(rows["f"], (math.inf, None))
        self.assertEqual(len(rows), len(result))
        self.assertEqual(list(result), list(result))

    def test_a_large_result_waits_in_scratch_and_outlives_its_graph(self):
        gm.generate("grid", 200, "grid.txt")
        result = gm.degree("grid.txt", scratch="scratch")
        self.assertEqual([row[0] for row in result], list(range(40_000)))
        self.assertEqual(os.listdir("scratch"), [])

    def test_the_other_commands(self):
        self.assertEqual(gm.info(self.graph), json.loads(command("info", "g", "--json")))
        self.assertEqual(gm.open("g").info, gm.info("g"))
        temporary = gm.import_graph([pathlib.Path("edges.csv")], undirected=True)
        self.assertEqual((temporary.path, temporary.info["directed"]), (None, False))
        self.assertGreater(gm.verify(temporary)["bytes_read"], 0)
        gm.export(temporary, "out.txt")
        self.assertEqual(gm.info("out.txt")["fingerprint"], temporary.info["fingerprint"])
        gm.report(temporary, "page.html")
        self.assertIn("<svg", pathlib.Path("page.html").read_text())
        gm.run(self.write("job.toml", 'input = "edges.csv"\n[[analysis]]\nname = "wcc"\noutput = "wcc.tsv"\n'))
        self.assertEqual(pathlib.Path("wcc.tsv").read_text(), command("wcc", "g"))
        self.assertEqual(gm.clean(".", scratch="scratch")["summary"]["entries"], 0)
        preview = gm.import_graph("edges.csv", dry_run=True)
        self.assertEqual((len(preview), preview.summary["header"]), (5, True))

    def test_each_status_has_its_exception(self):
        self.assertRaisesRegex(gm.UsageError, "^memory: .*32M", gm.wcc, self.graph, memory="1M")
        self.assertRaisesRegex(gm.UsageError, "replace the input", gm.export, "edges.csv", "edges.csv")
        self.assertRaisesRegex(gm.UsageError, "stored graph", gm.wcc, self.graph, undirected=True)
        self.assertRaisesRegex(gm.UsageError, "null character", gm.wcc, "g\0x")
        self.assertRaises(gm.UsageError, gm.wcc, None)
        self.assertRaises(TypeError, gm.pagerank, self.graph, top=[1, 2])
        self.assertRaises(gm.InputError, gm.open, "absent")
        self.assertRaisesRegex(gm.InputError, "bad.txt", gm.import_graph, self.write("bad.txt", "1 2\n3\n"))
        self.assertRaises(gm.IoError, gm.wcc, self.graph, scratch="absent")
        with self.assertRaises(gm.NotConvergedError) as caught:
            gm.pagerank(self.graph, max_iterations=2)
        self.assertEqual((caught.exception.status, len(caught.exception.result)), (7, 6))
        with open("g/out.arcs", "ab") as arcs:
            arcs.write(b"x")
        self.assertRaises(gm.DamagedError, gm.open, "g")

    def test_a_warning_points_at_the_call(self):
        self.write("claims.txt", "# Nodes: 9 Edges: 9\n1 2\n")
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            gm.import_graph("claims.txt")
        self.assertEqual([(each.category, each.filename) for each in caught], [(gm.GraphmillWarning, __file__)])

    def test_the_examples_in_the_manual(self):
        sections = (ROOT / "docs" / "python.md").read_text().replace("```", "").split("\n## ")
        if not all(map(importlib.util.find_spec, ("pandas", "pyarrow", "polars", "duckdb"))):
            sections = [section for section in sections if not section.startswith("Data frames")]
        page = doctest.DocTestParser().get_doctest("\n".join(sections), {}, "python.md", None, 0)
        outcome = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE).run(page)
        self.assertEqual(outcome.failed, 0)
        self.assertGreater(outcome.attempted, 5)
