"""The kinds of value that calls take and give."""
import datetime
import os
from typing import Any, Dict, Protocol, Union, runtime_checkable

Path = Union[str, "os.PathLike[str]"]
Time = Union[float, str, datetime.date]
Facts = Dict[str, Any]


@runtime_checkable
class ArrowStream(Protocol):
    """A table of pandas, Polars, DuckDB or PyArrow, or any other that offers Arrow's C stream interface."""

    def __arrow_c_stream__(self, requested_schema: Any = None) -> object:
        ...


class SparseMatrix(Protocol):
    """One of SciPy's."""

    def tocsr(self) -> Any:
        ...
