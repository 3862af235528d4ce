"""Writes the Parquet files beside it with PyArrow. The tests in tests/formats have the same formulas."""
import datetime
import decimal
import json
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq

ROWS = range(150)
SOURCES = [i * i % 97 for i in ROWS]
TARGETS = [i * 7919 % 1009 for i in ROWS]


def write(name: str, columns: dict[str, Any], **options: Any) -> None:
    path = Path(__file__).with_name(f"{name}.parquet")
    pq.write_table(pa.table(columns), path, store_schema=False, write_statistics=False, **options)


def encoded(**encodings: str) -> dict[str, Any]:
    return {"use_dictionary": False, "column_encoding": encodings}


def numbers(ends: Any, weights: Any) -> dict[str, Any]:
    quarters = [decimal.Decimal(i - 20) / 4 if pa.types.is_decimal(weights) else (i - 20) / 4 for i in ROWS]
    return {"tags": [[i] for i in ROWS], "source": pa.array(SOURCES, ends), "target": pa.array(TARGETS, ends),
            "weight": pa.array(quarters, weights)}


def write_typed() -> None:
    write("typed-ends", {
        "text": ["1e3", "1000"], "plain": ["1", "2"], "whole": [3.0, 4.0], "signed": [5, -7],
        "hash": [b"\0\xff", b"\x12\x34"], "word": [b"ab", b"cd"], "rounded": [1.0, 2.0 ** 60],
        "at": pa.array([1_700_000_000 * 10 ** 9 + i for i in (0, 50)], pa.timestamp("ns")),
        "from": [{"id": 1, "kind": 0}] * 2, "to": [{"id": 2, "kind": 0}] * 2})
    write("typed-signed", {"from": [5] * 1500 + [-7], "to": [9] * 1501})
    lists = [None if i == 8 else [j % 50 for j in range(5000 if i == 20 else i % 4)] for i in range(40)]
    for version in ("1.0", "2.0"):
        write(f"typed-lists-{version}", {"id": range(40), "links": lists}, data_page_version=version,
              row_group_size=25, data_page_size=100, write_batch_size=20, compression="zstd")
    counting = {"kind": "range", "name": "id", "start": 10, "stop": 16, "step": 2}
    frames: list[tuple[str, dict[str, Any], Any]] = [
        ("index", {"boss": ["bo", "cy"], "who": ["ann", "bo"]}, "who"), ("range", {"boss": [7, 8, 9]}, counting)]
    for name, columns, index in frames:
        table = pa.table(columns)
        with pq.ParquetWriter(Path(__file__).with_name(f"typed-{name}.parquet"), table.schema,
                              store_schema=False) as writer:
            writer.write_table(table)
            writer.add_key_value_metadata({"pandas": json.dumps({"index_columns": [index]})})


def main() -> None:
    write_typed()
    small = {"data_page_size": 100, "write_batch_size": 20}
    write("numbers-snappy", numbers(pa.int64(), pa.float64()), row_group_size=60, write_page_checksum=True)
    write("numbers-gzip", numbers(pa.uint16(), pa.float32()), compression="gzip", data_page_version="2.0", **small)
    write("numbers-lz4", numbers(pa.uint64(), pa.decimal128(9, 2)), compression="lz4", use_dictionary=False)
    write("numbers-brotli", numbers(pa.int32(), pa.decimal128(30, 2)), compression="brotli")
    write("numbers-zstd", numbers(pa.int32(), pa.float64()), compression="zstd", data_page_version="2.0",
          **encoded(source="DELTA_BINARY_PACKED", target="BYTE_STREAM_SPLIT", weight="BYTE_STREAM_SPLIT"))
    write("numbers-none", numbers(pa.int64(), pa.decimal128(12, 2)), compression="none", store_decimal_as_integer=True,
          **encoded(source="DELTA_BINARY_PACKED", target="PLAIN"))

    names = {"from": [f"né{s}" for s in SOURCES], "to": [None if i % 7 == 3 else f"né{TARGETS[i]}" for i in ROWS],
             "kept": [i % 2 == 0 for i in ROWS],
             "at": pa.array([datetime.datetime(1969, 12, 31, 23, 59) + datetime.timedelta(seconds=i / 2)
                             for i in ROWS])}
    write("names-dictionary", names, use_deprecated_int96_timestamps=True, **small)
    write("names-delta", names, compression="none", data_page_version="2.0", coerce_timestamps="ms",
          **encoded(**{"from": "DELTA_BYTE_ARRAY", "to": "DELTA_LENGTH_BYTE_ARRAY"}))

    # A dictionary of 12 MB, and names so long that a batch holds only a few.
    long_names = [f"{i:03}" * 20000 for i in range(200)]
    write("long-names", {"source": long_names, "target": ["a"] * 200}, compression="zstd",
          dictionary_pagesize_limit=1 << 30)
    write("long-plain", {"source": [None if i % 3 == 1 else long_names[i] for i in range(30)], "target": ["a"] * 30},
          compression="zstd", use_dictionary=False)


main()
