"""Arrow's PyCapsule interface, and the libraries that speak it. None of them is required."""

import sys
from collections.abc import Callable, Iterator
from typing import Any, Protocol, TypeGuard

from oneprobe._native import Exported


class ArrowStream(Protocol):
    def __arrow_c_stream__(self, requested_schema: Any = None) -> object: ...


class ArrowArray(Protocol):
    def __arrow_c_array__(self, requested_schema: Any = None) -> tuple[object, object]: ...


Arrow = ArrowStream | ArrowArray

# From a table's names to the places of the columns that are needed.
Chooser = Callable[[list[str]], list[int]]


def every_column(names: list[str]) -> list[int]:
    return list(range(len(names)))


def is_arrow(data: object) -> TypeGuard[Arrow]:
    if is_from(data, "pandas", "Series", "DataFrame"):
        return True
    # Asked of the type, since a table may make attributes of its columns.
    return any(hasattr(type(data), name) for name in ("__arrow_c_stream__", "__arrow_c_array__"))


def is_from(data: object, library: str, *types: str) -> bool:
    """Whether `data` has one of a library's types, without importing it."""
    module = sys.modules.get(library)
    return module is not None and isinstance(data, tuple(getattr(module, name) for name in types))


def exportable(data: Any, choose: Chooser = every_column) -> object:
    """The chosen columns, in a form that their library exports correctly. Others may have any type."""
    if is_from(data, "pandas", "Series", "DataFrame"):
        return _from_pandas(data, choose)
    if is_from(data, "polars", "DataFrame"):
        return type(data)([_polars_column(data.to_series(place)) for place in choose(data.columns)])
    if is_from(data, "polars", "Series"):
        return _polars_column(data)
    if is_from(data, "pyarrow", "RecordBatchReader"):
        return _batches(data)
    return data


def _from_pandas(data: Any, choose: Chooser) -> object:
    """pandas exports through pyarrow too, but a Series only from version 3, and a table with its index."""
    import pyarrow

    if data.ndim == 1:
        return pyarrow.array(data)
    chosen = data.iloc[:, choose([str(name) for name in data.columns])]
    return pyarrow.Table.from_pandas(chosen, preserve_index=False)


def _polars_column(column: Any) -> Any:
    """Polars exports objects as their addresses, and nulls with a buffer that Arrow forbids."""
    polars = sys.modules["polars"]
    if column.dtype == polars.Object:
        raise TypeError(f'the column "{column.name}" has the type Object; convert it or leave it out')
    return column.cast(polars.String) if column.dtype == polars.Null else column


def _batches(reader: Any) -> Iterator[object]:
    """As one stream, a batch of other types would be misread, and an exception would lose its type."""
    yield reader.schema.empty_table()
    yield from reader


def in_kind(answers: Exported, keys: Any) -> Any:
    """The answers as a column of the library that the keys came from."""
    if is_from(keys, "polars", "Series", "DataFrame"):
        return sys.modules["polars"].Series(answers)
    if is_from(keys, "pandas", "Series", "DataFrame"):
        import pandas
        import pyarrow

        return pandas.Series(pandas.arrays.ArrowExtensionArray(pyarrow.array(answers)), index=keys.index)
    if is_from(keys, "pyarrow", "Array", "RecordBatch"):
        return sys.modules["pyarrow"].array(answers)
    if is_from(keys, "pyarrow", "ChunkedArray", "Table", "RecordBatchReader"):
        import pyarrow

        return pyarrow.chunked_array([pyarrow.array(answers)])
    return answers
