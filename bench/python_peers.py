"""The Python package beside lmdb, marisa-trie, sqlite3 and a dict. With `scale`, sharded builds."""

import os
import pickle
import random
import shutil
import sqlite3
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import lmdb
import marisa_trie
import pyarrow

import oneprobe

FOLDER = Path(__file__).parent / "target/data/python"
COMMAND = Path(__file__).parent / "../target/release/oneprobe"
QUERIES = 500_000
ROUNDS = 9
FILE_BACKED = ("lmdb", "marisa-trie", "sqlite3")

Work = Callable[[], Any]


def word_rows() -> list[tuple[str, str]]:
    words = Path("/usr/share/dict/polish").read_text(encoding="utf-8").splitlines()
    return [(word, str(line)) for line, word in enumerate(words, 1)]


def write_files(rows: list[tuple[str, str]]) -> None:
    oneprobe.build(rows, FOLDER / "oneprobe")
    encoded = sorted((key.encode(), value.encode()) for key, value in rows)
    with (
        lmdb.open(str(FOLDER / "lmdb"), subdir=False, map_size=1 << 30) as file,
        file.begin(write=True) as writing,
    ):
        writing.cursor().putmulti(encoded, append=True)
    marisa_trie.BytesTrie((key, value.encode()) for key, value in rows).save(str(FOLDER / "marisa-trie"))
    with sqlite3.connect(FOLDER / "sqlite3") as database:
        database.execute("CREATE TABLE rows (key TEXT PRIMARY KEY, value TEXT) WITHOUT ROWID")
        database.executemany("INSERT INTO rows VALUES (?, ?)", sorted(rows))
    (FOLDER / "dict").write_bytes(pickle.dumps(dict(rows)))


def cache_afresh(path: Path) -> None:
    """How a file was written decides the size of its cached pages, so all are read back alike."""
    with path.open("rb") as file:
        os.fsync(file.fileno())
        os.posix_fadvise(file.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)
        while file.read(1 << 20):
            pass


def open_store(name: str) -> Any:
    path = str(FOLDER / name)
    if name == "lmdb":
        return lmdb.open(path, subdir=False, readonly=True, lock=False).begin()
    if name == "marisa-trie":
        return marisa_trie.BytesTrie().mmap(path)
    if name == "sqlite3":
        cursor = sqlite3.connect(f"file:{path}?immutable=1", uri=True).cursor()
        return cursor.execute("PRAGMA mmap_size = 1000000000")
    return pickle.loads(Path(path).read_bytes()) if name == "dict" else oneprobe.open(path)


def loop(name: str, store: Any, keys: list[str]) -> Work:
    """Each peer gets keys of the type that it takes, and its values are not decoded."""
    if name == "lmdb":
        get, encoded = store.get, [key.encode() for key in keys]
        return lambda: [get(key) for key in encoded]
    if name == "marisa-trie":
        return lambda: [store[key][0] for key in keys]
    if name == "sqlite3":
        return lambda: [
            store.execute("SELECT value FROM rows WHERE key = ?", (key,)).fetchone()[0] for key in keys
        ]
    return lambda: [store[key] for key in keys]


def timed(work: Work) -> tuple[float, Any]:
    started = time.perf_counter()
    result = work()
    return time.perf_counter() - started, result


def private_mib() -> float:
    return int(Path("/proc/self/status").read_text().split("RssAnon:")[1].split()[0]) / 1024


def report_opening(name: str) -> None:
    """In a process of its own, so that it inherits no memory."""
    before = private_mib()
    seconds, store = timed(lambda: open_store(name))
    loop(name, store, ["kot"])()
    size = (FOLDER / name).stat().st_size / 1e6
    print(
        f"{name:24}open {seconds * 1e3:9.2f} ms  private {private_mib() - before:6.1f} MiB  file {size:4.0f} MB"
    )


def look_ups() -> None:
    rows = word_rows()
    write_files(rows)
    names = ("oneprobe", *FILE_BACKED, "dict")
    for name in names:
        cache_afresh(FOLDER / name)
        subprocess.run([sys.executable, __file__, "open", name], check=True)
    sample = random.Random(1).sample(rows, QUERIES)
    # New objects, as a program's queries are.
    keys = "\n".join(key for key, _ in sample).split("\n")
    column, expected = pyarrow.array(keys), [int(value) for _, value in sample]
    del rows, sample
    stores = {name: open_store(name) for name in names}
    works = {name: loop(name, store, keys) for name, store in stores.items()}
    works["get_many, list"] = lambda: stores["oneprobe"].get_many(keys)
    works["get_many, Arrow"] = lambda: stores["oneprobe"].get_many(column)
    times: dict[str, list[float]] = {name: [] for name in works}
    for _ in range(ROUNDS):
        for name, work in works.items():
            seconds, values = timed(work)
            times[name].append(seconds / QUERIES * 1e9)
            assert list(map(int, values if isinstance(values, list) else values.to_pylist())) == expected
            del values
    medians = {name: statistics.median(samples) for name, samples in times.items()}
    for name, nanoseconds in medians.items():
        print(f"{name:24}{nanoseconds:8.0f} ns a hit")
    best = min(FILE_BACKED, key=lambda name: medians[name])
    for ours, peer, target in (
        ("oneprobe", best, 2),
        ("get_many, Arrow", best, 10),
        ("get_many, Arrow", "dict", 1),
    ):
        rate = medians[peer] / medians[ours]
        print(
            f"{ours} against {peer}: {rate:.2f}x  (at least {target}x: {'met' if rate >= target else 'MISSED'})"
        )


def scale() -> None:
    from pyspark.sql import SparkSession

    import oneprobe.spark

    rows, source, path = word_rows(), FOLDER / "rows.tsv", FOLDER / "shards"
    count = 5 * len(rows)
    with source.open("w", encoding="utf-8") as file:
        file.writelines(f"{key}{digit}\t{value}\n" for digit in range(5) for key, value in rows)
    line = [
        str(COMMAND),
        "build",
        str(source),
        "--no-header",
        "--memory",
        "256M",
        "-o",
        str(path),
        "--shards",
    ]
    seconds, _ = timed(lambda: subprocess.run([*line, "4"], check=True))
    print(f"the command: {seconds / count * 1e9:.0f} ns a key")

    os.environ.update(SPARK_LOCAL_IP="127.0.0.1", PYSPARK_PYTHON=sys.executable)
    with SparkSession.builder.master("local[2]").config("spark.ui.enabled", False).getOrCreate() as spark:
        df = spark.read.csv(str(source), "k string, v string", sep="\t")
        oneprobe.spark.build(df.limit(1), path, shards=1)
        seconds, summary = timed(lambda: oneprobe.spark.build(df, path, shards=4))
    assert summary.keys == count
    print(f"Spark: {seconds / count * 1e9:.0f} ns a key")

    oneprobe.build(rows, path, shards=1000)
    seconds = statistics.median(timed(lambda: oneprobe.open(path))[0] for _ in range(ROUNDS))
    print(f"opening 1000 shards: {seconds * 1e3:.1f} ms")


if __name__ == "__main__":
    if sys.argv[1] == "open":
        report_opening(sys.argv[2])
    else:
        shutil.rmtree(FOLDER, ignore_errors=True)
        FOLDER.mkdir(parents=True)
        {"python": look_ups, "scale": scale}[sys.argv[1]]()
