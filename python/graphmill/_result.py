"""The rows of an analysis."""
from __future__ import annotations

import importlib
import importlib.util
import os
from typing import Any, Iterator

from . import _native
from ._display import html_table
from ._tasks import finish
from ._types import Facts, Path

_ROWS_AT_ONCE = 256
_ROWS_SHOWN = 10


class Result:
    """Rows that wait in scratch for as long as this object lives, so they may be larger than memory.

    They can be read any number of times: by iterating, as an Arrow stream, or into a file.

    Attributes:
        columns: their names
        stats: times, rounds and sizes, as ``--stats`` writes them
        summary: the analysis's own figures, such as ``iterations``
    """

    def __init__(self, command: str, rows: _native.Rows, stats: Facts) -> None:
        self._command = command
        self._rows = rows
        self.columns = rows.columns()
        self.stats = stats
        self.summary: Facts = stats["summary"]

    def __len__(self) -> int:
        return len(self._rows)

    def __iter__(self) -> Iterator[tuple[Any, ...]]:
        """A tuple for each row. A node that was not reached is at distance ``inf``, and its parent is None."""
        reader = _native.RowReader(self._rows)
        while rows := reader.take(_ROWS_AT_ONCE):
            yield from rows

    def __repr__(self) -> str:
        rows = _native.RowReader(self._rows).take(_ROWS_SHOWN)
        table = [self.columns] + [[repr(cell) for cell in row] for row in rows]
        widths = [max(map(len, column)) for column in zip(*table)]
        lines = ["  ".join(map(str.rjust, row, widths)) for row in table]
        return "\n".join(lines + ([f"... {len(self):,} rows in all"] if len(self) > len(rows) else []))

    def _repr_html_(self) -> str:
        rows = _native.RowReader(self._rows).take(_ROWS_SHOWN)
        count = f"{len(self):,} row{'' if len(self) == 1 else 's'}"
        return html_table(self.columns, rows, count if len(self) == len(rows) else f"The first {len(rows)} of {count}")

    def __arrow_c_stream__(self, requested_schema: Any = None) -> object:
        """The rows from the start, in batches of a few megabytes. The types are our own, whatever is requested."""
        return self._rows.arrow_stream()

    def write(self, output: Path, *, output_format: str | None = None) -> None:
        """Write the bytes that the command would. The ending picks the format and the compression."""
        keywords = [("output", os.fsencode(output))]
        if output_format is not None:
            keywords.append(("output_format", output_format.encode()))
        finish(_native.write_rows(self._command, keywords, self._rows))

    def to_arrow(self) -> Any:
        """All the rows, in memory, as a ``pyarrow.Table``."""
        return importlib.import_module("pyarrow").table(self)

    def to_polars(self) -> Any:
        """All the rows, in memory, as a ``polars.DataFrame``."""
        return importlib.import_module("polars").DataFrame(self)

    def to_pandas(self) -> Any:
        """All the rows, in memory, as a ``pandas.DataFrame``. It is much quicker with PyArrow installed."""
        pandas = importlib.import_module("pandas")
        if importlib.util.find_spec("pyarrow") is None:
            return pandas.DataFrame(iter(self), columns=self.columns)
        table = self.to_arrow()
        frame = table.to_pandas()
        # pandas would turn whole numbers beside a null into floats, and so round large ids.
        for name, column in zip(self.columns, table.columns):
            if column.null_count > 0 and str(column.type).endswith("int64"):
                nullable = pandas.UInt64Dtype() if str(column.type) == "uint64" else pandas.Int64Dtype()
                frame[name] = nullable.__from_arrow__(column)
        return frame
