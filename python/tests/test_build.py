import math
import os
import signal
import subprocess
import sys
import threading
import time

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

import oneprobe

CSV = 'symbol,name,number\nH,Hydrogen,1\nFe,"Iron, ""ferrum""",026\n'


@pytest.mark.parametrize(
    "rows",
    [
        {},
        {"a": "ż", "": "", "\0": None},
        {b"\xff": b"\xff", b"a": b"\xff\xff", b"b": None, b"c": b""},
        {-(2**63): 0.1, 5: -math.inf, 6: 1e300},
        {2**64 - 1: True, 0: False},
        {("a\tb", 1): {"x": None, "y": 2**63}, ("a", 2): {"x": b"", "y": 0}},
    ],
)
def test_objects_come_back_as_they_were(built, rows):
    assert repr(sorted(built(rows).items())) == repr(sorted(rows.items()))


def test_pairs_take_names_and_a_rule_for_duplicates(built):
    pairs = [("a", 1), ["b", 2], ("A", 3)]
    store = built(iter(pairs), key="word", value="n", ignore_case=True, duplicates="all")
    assert (store.key_columns, store.value_columns) == (["word"], ["n"])
    assert dict(store) == {"a": [1, 3], "b": [2]}
    assert built(pairs, ignore_case=True, duplicates="last", shards=None)["a"] == 3
    assert dict(built(pairs, value=[])) == {"a": True, "b": True, "A": True}


@pytest.mark.parametrize(
    ("source", "error", "message"),
    [
        ([("a", 1), ("b", 2), ("a", 3)], ValueError, '"a" is on row 0 and again on row 2'),
        ({"a": 1, "b": "x"}, TypeError, '"value" of row 1 has the type str, unlike earlier'),
        ({"a": [1]}, TypeError, "has the type list"),
        ({"a": 2**64}, OverflowError, "64 bits"),
        ({"a": -1, "b": 2**63}, OverflowError, "64 bits"),
        ({1.5: 1}, TypeError, "holds floats"),
        ({None: 1}, ValueError, "row 0 is None"),
        ({"a": {"x": 1, "y": 1}, "b": {"x": 1, "y": 1, "z": 1}}, ValueError, "row 1 is not a dict of"),
        ({("a", "b"): 1, "c": 2}, ValueError, "not a tuple of 2"),
        (["ab"], TypeError, "not a pair"),
        (5, TypeError, "cannot build from int"),
        (".", IsADirectoryError, "directory"),
        ("absent.csv", FileNotFoundError, "absent.csv"),
        (pa.table({"k": ["a", None]}), ValueError, "row 1 is null"),
        (pa.table({"k": ["a"], "when": pa.array([0], pa.date32())}), TypeError, '"when" has the type Date32'),
        (pa.array([1]), TypeError, "one column"),
    ],
)
def test_bad_input_is_named_and_leaves_the_old_store(path, source, error, message):
    oneprobe.build({"old": 1}, path)
    with pytest.raises(error, match=message):
        oneprobe.build(source, path)
    assert os.listdir(path.parent) == [path.name]
    assert dict(oneprobe.open(path)) == {"old": 1}


@pytest.mark.parametrize(
    "option",
    [
        {"shards": -1},
        {"shards": 20_000},
        {"memory": 1e9},
        {"threads": 0},
        {"delimiter": "::"},
        {"duplicates": "no"},
    ],
)
def test_a_bad_argument_is_named(path, option):
    with pytest.raises((TypeError, ValueError), match=f"{next(iter(option))}(,| is| cannot)"):
        oneprobe.build({}, path, **option)


def test_numpy_and_pandas_scalars_are_plain_values(built):
    row = {"n": np.int8(-1), "x": np.float32(0.5), "is": np.True_, "none": pd.NA}
    assert repr(built({("a",): row})["a"]) == repr({"n": -1, "x": 0.5, "is": True, "none": None})


def test_names_of_a_files_columns_may_have_commas(tmp_path, built):
    source = tmp_path / "in.csv"
    source.write_text('a,b,"a,b",c\n1,2,3,4\n')
    assert built(source, key=["a", "b"], value=["a,b", "c"]) == {("1", "2"): {"a,b": "3", "c": "4"}}


def test_every_front_end_writes_the_same_file(tmp_path, path, command):
    csv = tmp_path / "in.csv"
    csv.write_text(CSV, encoding="utf-16")
    command("build", csv, "-o", path)
    expected = path.read_bytes()
    rows = dict(oneprobe.open(path))
    assert rows["Fe"] == {"name": 'Iron, "ferrum"', "number": "026"}
    table = pa.Table.from_pylist([{"symbol": key, **row} for key, row in sorted(rows.items(), reverse=True)])
    for source in (csv, table, rows):
        summary = oneprobe.build(source, path, key="symbol")
        assert summary == oneprobe.Summary(keys=2, rows=2, bytes=len(expected))
        assert path.read_bytes() == expected


def test_the_command_reads_types_and_nulls(path, command):
    oneprobe.build({1: 0.5, 2: None}, path)
    assert command("get", path, 1, 2) == "0.5\n\n"
    assert command("get", path, 1, 2, "--json") == '{"key":1,"value":0.5}\n{"key":2,"value":null}\n'


def test_json_records_keep_their_types(tmp_path, built):
    source = tmp_path / "in.jsonl"
    source.write_text('{"id": "a", "n": 1, "tags": ["x"]}\n{"id": "b", "n": null}\n')
    store = built(source)
    assert dict(store) == {"a": {"n": 1, "tags": ["x"]}, "b": {"n": None, "tags": None}}
    assert store.get_many(pa.array(["b"])).to_pylist() == [{"n": None, "tags": None}]


def test_a_file_takes_the_commands_options_and_warns_of_guesses(tmp_path, built):
    source = tmp_path / "in.txt"
    source.write_text("title\n a | 1\n")
    assert dict(built(source, skip=1, delimiter="|", no_header=True, trim=True)) == {"a": "1"}
    source.write_bytes("name,city\nZoë,Besançon\n".encode("cp1252"))
    with pytest.warns(UserWarning, match="encoding"):
        assert "Zoë" in built(source, format="csv")
    with pytest.raises(ValueError, match="both the source"):
        oneprobe.build(source, source)


def test_ctrl_c_stops_a_build_that_would_not_end(tmp_path, path):
    pipe = tmp_path / "endless.csv"
    os.mkfifo(pipe)

    def feed():
        deadline = time.monotonic() + 20
        with pytest.raises(BrokenPipeError), pipe.open("wb", buffering=0) as rows:
            rows.write(b"key,value\n" + b"a,1\n" * 1_000_000)
            os.kill(os.getpid(), signal.SIGINT)
            while time.monotonic() < deadline:
                rows.write(b"a,1\n" * 1000)
        stopped.set()

    stopped = threading.Event()
    threading.Thread(target=feed).start()
    with pytest.raises(KeyboardInterrupt):
        oneprobe.build(pipe, path, duplicates="last")
    assert stopped.wait(30)
    assert not path.exists()


def test_ctrl_c_stops_a_build_that_waits_on_a_pipe(tmp_path, path):
    """In another process, since Polars makes system calls go on after SIGINT."""
    pipe = tmp_path / "silent.csv"
    os.mkfifo(pipe)
    code = "import oneprobe, signal, sys; signal.signal(2, signal.default_int_handler); oneprobe.build(*sys.argv[1:])"
    with (
        subprocess.Popen([sys.executable, "-c", code, pipe, path], stderr=subprocess.PIPE) as child,
        pipe.open("w"),
    ):
        time.sleep(0.5)
        child.send_signal(signal.SIGINT)
        assert b"KeyboardInterrupt" in child.communicate(timeout=30)[1]


def test_ctrl_c_stops_the_writing_too(tmp_path, path):
    def interrupt_after_a_shard():
        while not path.exists():
            time.sleep(0.001)
        os.kill(os.getpid(), signal.SIGINT)

    threading.Thread(target=interrupt_after_a_shard, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        oneprobe.build({"a": 1}, path, shards=16_000)
    assert os.listdir(tmp_path) == []
