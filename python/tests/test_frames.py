"""Arrow streams in and out, against the same edges as text."""
import datetime
import decimal
import importlib
import math
import unittest

import graphmill as gm
from support import InFolder

try:
    duckdb, pd, pl, pa = map(importlib.import_module, ("duckdb", "pandas", "polars", "pyarrow"))
except ImportError:
    pa = None

SOURCES, TARGETS, WEIGHTS = [1, 2, 3, 3, 100], [2, 3, 1, 4, 4], [0.5, 2.0, 1.25, 4.0, 8.0]
NAMES = {1: "a", 2: "é, \"b\"", 3: "a name too long for a view", 4: "d", 100: "e"}


class OwnStreams(InFolder):
    def test_a_result_is_an_input(self):
        gm.generate("grid", 300, "grid.txt", weights=True)
        forest = gm.msf("grid.txt")
        forest.write("forest.tsv")
        self.assertEqual(gm.info(forest)["fingerprint"], gm.info("forest.tsv")["fingerprint"])

    def test_a_table_is_added_to_a_stored_graph_but_not_to_a_file(self):
        graph = gm.import_graph(self.write("old.txt", "1 2 5\n"), "g", undirected=True)
        news = gm.msf(self.write("new.txt", "2 3 1\n3 4 2\n"))
        self.assertEqual(gm.import_graph([graph, news], "g", force=True).info["edges"], 3)
        self.assertRaisesRegex(gm.UsageError, "old.txt", gm.import_graph, ["old.txt", news])

    def test_a_result_stands_for_a_list_of_nodes(self):
        graph = gm.import_graph(self.write("edges.csv", 'from,to\n"a,1",b\nb,c\nd,"a,1"\nc,"a,1"\n'))
        seeds = gm.degree(graph, top=1)
        self.assertEqual(list(gm.pagerank(graph, seeds=seeds)), list(gm.pagerank(graph, seed=next(iter(seeds))[0])))


@unittest.skipIf(pa is None, "needs pandas, PyArrow, Polars and DuckDB")
class Frames(InFolder):
    def as_text(self, *columns, **options):
        header = ["source", "target", "weight"][:len(columns)]
        lines = ["\t".join(map(str, row)) + "\n" for row in [header, *zip(*columns)]]
        return gm.info(self.write("edges.tsv", "".join(lines)), **options)["fingerprint"]

    def test_each_library_gives_the_graph_of_the_text(self):
        for ends in (lambda ids: ids, lambda ids: [NAMES[each] for each in ids]):
            columns = {"source": ends(SOURCES), "target": ends(TARGETS), "weight": WEIGHTS}
            expected = self.as_text(*columns.values())
            table = pa.table(columns)
            categories = pd.DataFrame(columns).astype({"source": "category"})
            for frame in (table, pd.DataFrame(columns), categories, pl.DataFrame(columns), duckdb.from_arrow(table)):
                self.assertEqual(gm.info(frame)["fingerprint"], expected, type(frame))

    def test_a_walk_is_a_list(self):
        for first, second in ((1, 2), ("New York", "Oslo")):
            walks = gm.walks(pa.table({"source": [first], "target": [second]}), per_node=1)
            self.assertEqual(list(walks), [(first, [first, second]), (second, [second])])
            walks.write("walks.parquet")
            for table in (walks.to_arrow(), importlib.import_module("pyarrow.parquet").read_table("walks.parquet")):
                table.validate(full=True)
                self.assertEqual(table["walk"].to_pylist(), [[first, second], [second]])

    def test_every_type_of_number_in_sliced_batches(self):
        expected = self.as_text(SOURCES, TARGETS, WEIGHTS)
        decimals = [decimal.Decimal(each) for each in [0] + WEIGHTS]
        weights = [pa.array([0] + WEIGHTS, pa.float32()), pa.array(decimals, pa.decimal128(20, 2)),
                   pa.array(decimals, pa.decimal128(9, 2)), pa.array([0] + WEIGHTS).dictionary_encode()]
        for kind in ("int8", "uint8", "int16", "uint16", "int32", "uint32", "int64", "uint64"):
            for weight in weights:
                table = pa.table({"tags": [[1]] * 6, "source": pa.array([None] + SOURCES, kind),
                                  "target": pa.array([None] + TARGETS, kind), "weight": weight}).slice(1)
                table = pa.concat_tables([table.slice(0, 2), table.slice(0, 0), table.slice(2)])
                self.assertEqual(gm.info(table)["fingerprint"], expected, kind)

    def test_many_batches_on_many_threads(self):
        query = duckdb.sql("select i % 977 as source, i * i % 1009 as target, sum(i) as weight "
                           "from range(30000) r(i) group by all")
        expected = self.as_text(*zip(*query.fetchall()))
        self.assertEqual(gm.info(query, threads=4)["fingerprint"], expected)
        sources = pa.array([None if row in (20_000, 29_000) else row for row in range(30_000)])
        holed = pa.table({"source": sources, "target": pa.array(range(30_000))})
        self.assertRaisesRegex(gm.InputError, "row 20001", gm.import_graph, holed, threads=4)
        self.assertEqual(gm.info(holed, missing="")["edges"], 29_998)

    def test_the_index_of_a_filtered_frame_is_no_weight(self):
        frame = pd.DataFrame({"a": SOURCES, "b": TARGETS}).iloc[[4, 0, 1, 2, 3]]
        self.assertEqual(gm.info(frame)["fingerprint"], self.as_text(SOURCES, TARGETS))

    def test_types_are_evidence(self):
        def nodes(table):
            return pa.table(gm.degree(table))["node"].to_pylist()

        self.assertEqual(nodes(pa.table({"a": [5] * 3000 + [-7], "b": [9] * 3001})), [-7, 5, 9])
        self.assertEqual(nodes(pa.table({"a": [1, 4], "b": [[2, 3], []]})), [1, 2, 3, 4])
        self.assertEqual(nodes(pa.table({"a": [b"\0\xff"], "b": [b"ab"]})), ["00ff", "6162"])
        ids = pa.array([bytes(16)], pa.uuid())
        self.assertEqual(nodes(pa.table({"a": ids, "b": ids})), ["00000000-0000-0000-0000-000000000000"])
        staff = pd.DataFrame({"boss": [7, 8]}, index=pd.RangeIndex(1, 3, name="id"))
        self.assertEqual(gm.info(staff)["fingerprint"], self.as_text([1, 2], [7, 8]))

    def test_frames_and_series_stand_for_lists_of_nodes(self):
        edges = pl.DataFrame({"source": ["a", "b"], "target": ["b", "c"]})
        for more in (pd.DataFrame({"town": ["x", "y"]}), pd.Series(["x", "y"]), pl.Series("town", ["x", "y"])):
            self.assertEqual([row[0] for row in gm.degree(edges, nodes=more)], list("abcxy"))
        shares = pd.DataFrame({"who": ["c", "b"], "share": [3, 1]})
        self.assertEqual(list(gm.pagerank(edges, seeds=shares)),
                         list(gm.pagerank(edges, seeds=self.write("seeds.txt", "c 3\nb 1\n"))))

    def test_times_of_any_unit(self):
        days = [datetime.datetime(2024, 1, day) for day in (1, 2, 3, 4, 5)]
        for kind in (pa.date32(), pa.date64(), pa.timestamp("s"), pa.timestamp("us"), pa.timestamp("ns", "UTC")):
            times = pa.array(days, pa.timestamp("s")).cast(kind)
            table = pa.table({"source": SOURCES, "target": TARGETS, "sent": times})
            arrivals = dict(gm.reach(table, time_column="sent", source=1, from_=datetime.date(2024, 1, 1)))
            self.assertEqual((arrivals[4], arrivals[100]), (1704326400, math.inf), kind)

    def test_bad_tables_are_refused_with_the_cause(self):
        null_end = pa.table({"source": [1, 2], "target": [2, None]})
        self.assertRaisesRegex(gm.InputError, r"<table>.*\b2\b", gm.import_graph, null_end)
        self.assertRaises(gm.InputError, gm.import_graph, null_end.slice(0, 0))
        self.assertRaises(gm.InputError, gm.import_graph, pa.chunked_array([[1, 2]]))

        def batches():
            yield from null_end.slice(0, 1).to_batches()
            raise RuntimeError("the database went away")

        failing = pa.RecordBatchReader.from_batches(null_end.schema, batches())
        self.assertRaisesRegex(gm.InputError, "the database went away", gm.import_graph, failing)

    def test_results_come_back_with_their_types(self):
        large = 2**64 - 3
        edges = pa.table({"source": pa.array([large, 1, 7], pa.uint64()), "target": [1, 2, 8]})
        result = gm.bfs(edges, source=large, parents=True)
        table = result.to_arrow()
        table.validate(full=True)
        self.assertEqual(table.schema.types, [pa.uint64(), pa.float64(), pa.uint64()])
        self.assertEqual([tuple(row.values()) for row in table.to_pylist()], list(result))
        self.assertEqual(result.to_polars().rows(), list(result))
        self.assertEqual(duckdb.sql("select * from result").fetchall(), list(result))
        self.assertEqual(int(result.to_pandas()["parent"][0]), large)

    def test_a_long_result_comes_in_batches(self):
        gm.generate("grid", 300, "grid.txt")
        result = gm.wcc("grid.txt", ids="string")
        batches = list(pa.RecordBatchReader.from_stream(result))
        self.assertGreater(len(batches), 1)
        self.assertEqual([name for batch in batches for name in batch["node"].to_pylist()], [row[0] for row in result])
