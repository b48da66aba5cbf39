import errno
import multiprocessing
import pickle
from collections.abc import Mapping
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest

import oneprobe


@pytest.mark.parametrize("shards", [None, 3])
def test_a_store_is_a_read_only_mapping(built, shards):
    rows = {f"k{n}": n for n in range(20_000)}
    store = built(rows, shards=shards)
    assert isinstance(store, Mapping)
    assert store == rows
    assert (len(store), store.get("x", 7), store.get("k1"), b"k1" in store) == (20_000, 7, 1, True)
    assert store.get_many([None, *rows, "x", "\ud800", ("k1",)]) == [None, *rows.values(), None, None, 1]
    with pytest.raises(KeyError, match="^'x'$"):
        store["x"]
    with pytest.raises(TypeError):
        store["k1"] = 2
    with pytest.raises(TypeError, match="many keys"):
        store.get_many("k1")


def test_keys_match_by_their_text(built):
    store = built({"5": 1, str(2**70): 2, "true": 3, "NaN": 4})
    assert store.get_many([5, np.uint8(5), 2**70, np.True_]) == [1, 1, 2, 3]
    assert store.get_many(["05", float("nan"), pd.NA]) == [None] * 3


@pytest.mark.parametrize("key", [5.0, np.float32(5), Decimal(5), memoryview(b"5"), (5, 5)])
def test_what_might_stand_for_a_key_is_never_called_absent(built, key):
    with pytest.raises(TypeError, match="key"):
        built({5: 1}).get(key)


def test_a_key_of_several_columns_is_a_tuple_or_a_list(built):
    store = built({("a", 1): 7})
    assert store.get_many([("a", 1), ["a", 1], ("a", None), None]) == [7, 7, None, None]
    with pytest.raises(KeyError) as absent:
        store["a", "b"]
    assert absent.value.args == (("a", "b"),)
    with pytest.raises(TypeError, match="2 columns, not 1"):
        store["a"]


@pytest.mark.parametrize(
    "use", [len, iter, pickle.dumps, lambda s: s["a"], lambda s: "a" in s, lambda s: s.get_many([])]
)
def test_use_after_close_raises(built, use):
    with built({"a": 1}) as store:
        keys = iter(store)
    assert store.closed
    with pytest.raises(ValueError, match="closed"):
        use(store)
    with pytest.raises(ValueError, match="closed"):
        next(keys)


def test_a_store_pickles_by_its_absolute_path(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    oneprobe.build({"a": "x" * 10_000}, "t.probe")
    pickled = pickle.dumps(oneprobe.open("t.probe"))
    monkeypatch.chdir("/")
    assert len(pickled) < 1000
    assert pickle.loads(pickled)["a"] == "x" * 10_000


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_forked_child_reads_and_builds(built):
    rows = {n: n for n in range(70_000)}
    store = built(rows)

    def child():
        assert store.get_many([7]) == [7] == [built(rows)[7]]

    process = multiprocessing.get_context("fork").Process(target=child, daemon=True)
    process.start()
    process.join(60)
    assert process.exitcode == 0


def test_a_bad_file_is_an_ordinary_error(path):
    with pytest.raises(FileNotFoundError) as missing:
        oneprobe.open(path)
    assert (missing.value.errno, missing.value.filename) == (errno.ENOENT, str(path))
    oneprobe.build({"a": 1}, path, shards=2)
    shard = min(path.glob("*.probe"))
    shard.write_text("a,b")
    with pytest.raises(ValueError, match=r"not a \.probe file"):
        oneprobe.open(shard)
    shard.unlink()
    with pytest.raises(FileNotFoundError, match=shard.name):
        oneprobe.open(path)


def test_older_numpy_and_pandas_get_the_same_answers(built, monkeypatch):
    # Before NumPy 2.3 a boolean is an index, and before pandas 3 a Series has no Arrow interface.
    truth = type("bool", (), {"__module__": "numpy", "__index__": lambda _: 1, "item": lambda _: True})
    monkeypatch.delattr(pd.Series, "__arrow_c_stream__", raising=False)
    store = built({"true": "a truth", "1": "a number"})
    assert store[truth()] == "a truth"
    assert store.get_many(pd.Series(["1"], index=[7])).to_dict() == {7: "a number"}
