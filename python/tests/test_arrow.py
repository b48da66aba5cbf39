import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.dataset as ds
import pyarrow.parquet as pq
import pytest

import oneprobe

INTEGERS = [
    *((getattr(pa, f"int{bits}")(), [-(2 ** (bits - 1)), 2 ** (bits - 1) - 1]) for bits in (8, 16, 32, 64)),
    *((getattr(pa, f"uint{bits}")(), [0, 2**bits - 1]) for bits in (8, 16, 32, 64)),
]


@pytest.mark.parametrize(
    ("kind", "values"),
    [
        *INTEGERS,
        (pa.float32(), [0.1, 1e-45]),
        (pa.float64(), [-0.0, float("nan")]),
        (pa.bool_(), [True, False]),
        (pa.string(), ["", "ż"]),
        (pa.binary(), [b"", b"\xff"]),
    ],
)
def test_a_column_comes_back_as_it_was(built, kind, values):
    column = pa.array([values[0], *values, None], kind)
    store = built(pa.table({"k": range(4), "v": column}).slice(1))
    found = store.get_many(pa.array([0, 1, 2, 3, None]).slice(1))
    expected = repr([*column.to_pylist()[1:], None])
    assert (found.type, repr(found.to_pylist())) == (kind, expected)
    assert repr(store.get_many([1, 2, 3, 4])) == expected


@pytest.mark.parametrize(
    "kind", [pa.large_string(), pa.string_view(), pa.dictionary(pa.int8(), pa.string()), pa.binary(1)]
)
def test_other_layouts_of_strings_are_keys_and_values(built, kind):
    column = pa.array(["a", "b", None], kind)
    store = built(pa.table({"k": column[:2], "v": column[1:], "none": pa.nulls(2)}))
    first = {"v": column[1].as_py(), "none": None}
    assert store.get_many(column).to_pylist() == [first, {"v": None, "none": None}, None]


def test_a_null_key_does_not_find_the_empty_one(built):
    assert built({"": 1}).get_many(pa.array([None, ""])).to_pylist() == [None, 1]


def test_each_library_builds_and_gets_its_own_kind(built):
    columns = {"k": ["a", "b"], "v": [1, 2]}
    found = built(pd.DataFrame(columns, index=[9, 4])).get_many(pd.Series(["b", "x"], index=[7, 3]))
    assert (found[7], found.isna()[3]) == (2, True)
    store = built(pl.DataFrame(columns))
    assert store.get_many(pl.Series(["b", "x"])).equals(pl.Series([2, None]))
    assert store.get_many(pa.chunked_array([["b"], [], ["x"]])) == pa.chunked_array([[2, None]])


def test_a_key_of_several_columns_is_a_table(built):
    table = pa.table(
        {"x": [1.5, 2.5, 3.5], "b": [1, 1, 2], "a": ["p\t", "p\t", "q"], "y": [True, None, False]}
    )
    store = built(table, key=["a", "b"], value=["y", "x"], duplicates="all")
    rows = [{"y": True, "x": 1.5}, {"y": None, "x": 2.5}]
    assert store["p\t", 1] == rows
    assert store.get_many(pa.table({"a": ["p\t", "q", None], "b": [1, 1, 2]})).to_pylist() == [
        rows,
        None,
        None,
    ]
    with pytest.raises(TypeError, match="has 2 columns, not 1"):
        store.get_many(pa.array(["q"]))
    with pytest.raises(ValueError, match='no column "z"; the columns are'):
        built(table, key="z")


class OnlyAStream:
    def __init__(self, reader):
        self.reader = reader

    def __arrow_c_stream__(self, requested_schema=None):
        return self.reader.__arrow_c_stream__(requested_schema)


@pytest.mark.parametrize(
    ("wrap", "error"), [(lambda reader: reader, RuntimeError), (OnlyAStream, ValueError)]
)
def test_a_stream_that_fails_leaves_nothing(path, wrap, error):
    def batches():
        yield pa.record_batch({"k": ["a"]})
        raise RuntimeError("the source broke")

    with pytest.raises(error, match="the source broke"):
        oneprobe.build(
            wrap(pa.RecordBatchReader.from_batches(pa.schema({"k": pa.string()}), batches())), path
        )
    assert not path.exists()


@pytest.mark.parametrize("later", [{"k": ["c"], "v": [3.0]}, {"v": ["c"], "k": [3]}, {"k": ["c"]}])
def test_a_batch_unlike_its_stream_is_refused(path, later):
    batches = [pa.record_batch({"k": ["a"], "v": [1]}), pa.record_batch(later)]
    with pytest.raises(TypeError, match=r"and the stream \(k: Utf8, v: Int64\)"):
        oneprobe.build(pa.RecordBatchReader.from_batches(batches[0].schema, batches), path)


def test_parquet_streams(tmp_path, built):
    pq.write_table(pa.table({"k": range(5), "v": list("abcde")}), tmp_path / "t.parquet", row_group_size=2)
    assert built(ds.dataset(tmp_path / "t.parquet").scanner().to_reader()) == dict(enumerate("abcde"))


@pytest.mark.parametrize(
    ("frame", "column", "message"),
    [
        (pd.DataFrame, pd.period_range("2020", periods=1), "pandas.period"),
        (pd.DataFrame, [object()], "column v"),
        (pl.DataFrame, pl.Series([object()]), "Object"),
        (pl.DataFrame, pl.Series([1], dtype=pl.Int128), "128"),
        (pa.table, pa.array([bytes(16)], pa.uuid()), "arrow.uuid"),
    ],
)
def test_a_type_that_would_not_come_back_is_refused_unless_it_is_left_out(built, frame, column, message):
    table = frame({"k": ["a"], "v": column, "w": [1]})
    with pytest.raises((TypeError, ValueError), match=message):
        built(table)
    assert built(table, value="w") == {"a": 1}


def test_polars_columns_may_be_all_null(built):
    store = built(pl.DataFrame({"k": ["a"], "v": [None]}))
    assert (store["a"], store.get_many(pl.Series([None])).to_list()) == (None, [None])
