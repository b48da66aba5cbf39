"""Builds and look-ups on Spark 4.1 or later.

The driver and every executor need this package, and must see `path` in a file system that they
share. Install the extra `spark` to get pyspark.
"""

import os
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain
from typing import Any

import pyarrow
from pyspark.sql import Column, DataFrame, functions
from pyspark.sql.pandas.functions import arrow_udf
from pyspark.sql.pandas.types import from_arrow_type, to_arrow_schema
from pyspark.sql.types import IntegerType, StructField, StructType

from oneprobe import _native
from oneprobe._build import Columns, Duplicates, Path, Settings, Summary, names
from oneprobe._store import Store

__all__ = ["build", "lookup"]

_SHARD = "__oneprobe_shard"
_ORDER = "__oneprobe_order"
_FOUND = "__oneprobe_found"
_REPORT = "shard long, keys long, rows long, bytes long, checksum long"

# Spark has no unsigned types.
_SIGNED = {
    pyarrow.uint8(): pyarrow.int16(),
    pyarrow.uint16(): pyarrow.int32(),
    pyarrow.uint32(): pyarrow.int64(),
    pyarrow.uint64(): pyarrow.decimal128(20, 0),
}


def _column(name: str) -> Column:
    """Quoted, so that a dot is part of the name."""
    return functions.col("`" + name.replace("`", "``") + "`")


def build(
    df: DataFrame,
    path: Path,
    *,
    key: Columns = None,
    value: Columns = None,
    shards: int,
    duplicates: Duplicates = "error",
    memory: int = 256 << 20,
    temp_dir: Path | None = None,
) -> Summary:
    """Writes a folder of `shards` files, each by one task in about `memory` bytes.

    Rows are shuffled once, and the driver sees only counts and checksums. It writes the manifest
    last, so an old store stays whole until the new one is complete. The other arguments are those
    of `oneprobe.build`; "first" and "last" go by the order of the partitions and their rows.
    """
    keys = df.columns[:1] if key is None else names(key) or []
    values = [name for name in df.columns if name not in keys] if value is None else names(value) or []
    settings = Settings(
        path=os.path.abspath(path),
        key=keys,
        value=values,
        duplicates=duplicates,
        shards=shards,
        memory=memory,
        threads=1,
        temp_dir=temp_dir,
    )
    rows = df.select([_column(name) for name in df.columns if name in keys + values])
    no_rows = to_arrow_schema(rows.schema).empty_table()
    # Bad arguments fail here, before any job. The commit removes this shard unless it is needed.
    _native.build_from_arrow(no_rows, replace(settings, shard=0))

    columns = rows.columns
    reports = _shuffled(rows, settings).mapInArrow(
        lambda batches: _write_shard(batches, columns, settings), _REPORT
    )
    written = {report[0]: tuple(report[1:]) for report in reports.collect()}
    counts = [
        written.get(shard) or _native.build_from_arrow(no_rows, replace(settings, shard=shard))
        for shard in range(shards)
    ]
    _native.commit_shards(settings.path, [(checksum, size) for _, _, size, checksum in counts])
    key_count, row_count, size, _ = map(sum, zip(*counts, strict=True))
    return Summary(keys=key_count, rows=row_count, bytes=size)


def _shuffled(rows: DataFrame, settings: Settings) -> DataFrame:
    """Each partition is one shard, and has its index in a last column.

    The other columns are named by number, since `mapInArrow` fails on a name with a dot.
    """
    columns = rows.columns

    def with_shards(batches: Iterator[Any]) -> Iterator[Any]:
        for batch in batches:
            shards = _native.shard_column(_named(batch, columns), settings)
            yield batch.append_column(_SHARD, pyarrow.array(shards))

    rows = rows.toDF(*(f"_{number}" for number in range(len(columns))))
    has_order = settings.duplicates != "error"
    if has_order:
        rows = rows.withColumn(_ORDER, functions.monotonically_increasing_id())
    schema = StructType([*rows.schema, StructField(_SHARD, IntegerType())])
    rows = rows.mapInArrow(with_shards, schema).repartitionById(settings.shards or 1, _SHARD)
    return rows.sortWithinPartitions(_ORDER).drop(_ORDER) if has_order else rows


def _named(batch: Any, columns: list[str]) -> Any:
    return pyarrow.record_batch(batch.columns[: len(columns)], names=columns)


def _write_shard(batches: Iterator[Any], columns: list[str], settings: Settings) -> Iterator[Any]:
    """The file is named after its content and appears all at once, so a second attempt is harmless."""
    first = next((batch for batch in batches if len(batch)), None)
    if first is None:
        return
    shard = first[_SHARD][0].as_py()
    named = (_named(batch, columns) for batch in chain([first], batches))
    stream = pyarrow.RecordBatchReader.from_batches(_named(first, columns).schema, named)
    counts = _native.build_from_arrow(stream, replace(settings, shard=shard))
    fields = [field.split()[0] for field in _REPORT.split(",")]
    yield pyarrow.record_batch([[number] for number in (shard, *counts)], names=fields)


def lookup(df: DataFrame, path: Path, *, on: Columns = None) -> DataFrame:
    """Adds the store's value columns to each row, null where its key is absent, with no shuffle.

    `on` names the columns that hold the key, by default as the store does. A set adds the column
    `found`, and a store built with `duplicates="all"` the array `values`, unless it has just one
    value column. A name that `df` has already gets `_right` after it.
    """
    with Store(path) as store:
        location, stored_names = str(store.path), store.value_columns
        keys = functions.struct(*map(_column, names(on) or store.key_columns))
        no_keys = to_arrow_schema(df.select(keys.alias("keys")).select("keys.*").schema).empty_table()
        answer_type = _signed(store.get_many(no_keys).type)

    def find(batches: Iterator[pyarrow.Array]) -> Iterator[pyarrow.Array]:
        with Store(location) as store:
            for batch in batches:
                yield store.get_many(batch).cast(answer_type)

    # The stubs of pyspark lack the documented form, which goes by the type hints of `find`.
    found = arrow_udf(find, from_arrow_type(answer_type))(keys)  # type: ignore[call-overload]
    if pyarrow.types.is_struct(answer_type):
        added = {name: _column(_FOUND).getField(name) for name in stored_names}
    else:
        name = "values" if len(stored_names) > 1 else next(iter(stored_names), "found")
        added = {name: _column(_FOUND)}
    taken = {name.lower() for name in df.columns}
    renamed = [column.alias(_free_name(name, taken)) for name, column in added.items()]
    return df.withColumn(_FOUND, found).select("*", *renamed).drop(_FOUND)


def _free_name(name: str, taken: set[str]) -> str:
    """Spark ignores letter case in names."""
    while name.lower() in taken:
        name += "_right"
    taken.add(name.lower())
    return name


def _signed(kind: Any) -> Any:
    if pyarrow.types.is_struct(kind):
        return pyarrow.struct([(field.name, _signed(field.type)) for field in kind])
    if pyarrow.types.is_list(kind):
        return pyarrow.list_(_signed(kind.value_type))
    return _SIGNED.get(kind, kind)
