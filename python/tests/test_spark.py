import os
import sys

import pyarrow as pa
import pytest
from pyspark import TaskContext
from pyspark.sql import SparkSession

import oneprobe
import oneprobe.spark


@pytest.fixture(scope="module")
def spark():
    os.environ.update(SPARK_LOCAL_IP="127.0.0.1", PYSPARK_PYTHON=sys.executable)
    # Two threads, and two attempts for each task.
    builder = SparkSession.builder.master("local[2,2]")
    session = builder.config(map={"spark.ui.enabled": False, "spark.driver.host": "127.0.0.1"}).getOrCreate()
    yield session
    session.stop()


def test_a_build_with_a_failed_task_has_the_commands_rows_in_each_shard(
    spark, tmp_path, command, monkeypatch
):
    rows = [(f"ż{n % 1500}", str(n)) for n in range(2000)]
    csv, expected, path, failed = (tmp_path / name for name in ("in.csv", "command", "spark", "failed"))
    csv.write_text("k,v\n" + "".join(f"{key},{value}\n" for key, value in rows))
    command("build", csv, "--shards", 3, "--duplicates", "last", "-o", expected)

    df = spark.createDataFrame(rows, "k string, v string")
    map_in_arrow = type(df).mapInArrow

    def failing_once(df, work, schema):
        def attempt(batches):
            results = list(work(batches))
            task = TaskContext.get()
            if "checksum" in str(schema) and (task.partitionId(), task.attemptNumber()) == (1, 0):
                failed.touch()
                raise RuntimeError("failed after writing its shard")
            yield from results

        return map_in_arrow(df, attempt, schema)

    monkeypatch.setattr(type(df), "mapInArrow", failing_once)
    summary = oneprobe.spark.build(df, path, shards=3, duplicates="last")
    assert (summary.keys, summary.rows, failed.exists()) == (1500, 2000, True)
    command("verify", path)
    pairs = zip(sorted(path.glob("*.probe")), sorted(expected.glob("*.probe")), strict=True)
    for shard, (ours, theirs) in enumerate(pairs):
        assert oneprobe.open(ours) == oneprobe.open(theirs)
        assert df.where(f"pmod(xxhash64(k), 3) = {shard}").dropDuplicates(["k"]).count() == len(
            oneprobe.open(ours)
        )


def test_empty_shards_are_written_and_a_look_up_does_not_shuffle(spark, path):
    df = spark.createDataFrame([("a", 1, 0.5, None)], "k string, `n.n` int, x double, b binary")
    oneprobe.spark.build(df, path, key=["k", "n.n"], shards=3)
    assert len(list(path.glob("*.probe"))) == 3
    assert dict(oneprobe.open(path)) == {("a", 1): {"x": 0.5, "b": None}}

    queries = spark.createDataFrame([("a", 1, 7), ("a", 2, 8), (None, 1, 9)], "k string, `n.n` long, X int")
    found = oneprobe.spark.lookup(queries, path)
    assert found.columns == ["k", "n.n", "X", "x_right", "b"]
    assert [row[3:] for row in found.collect()] == [(0.5, None), (None, None), (None, None)]
    assert "Exchange" not in found._jdf.queryExecution().executedPlan().toString()


def test_a_look_up_widens_unsigned_values(spark, path):
    oneprobe.build(
        pa.table({"k": [0, 0], "v": pa.array([2**64 - 1, 1], pa.uint64())}), path, duplicates="all"
    )
    found = oneprobe.spark.lookup(spark.range(2, numPartitions=1), path, on="id")
    assert [row.v for row in found.collect()] == [[2**64 - 1, 1], None]


def test_a_failed_build_leaves_the_old_store(spark, path):
    oneprobe.build({"old": 1}, path, shards=2)
    with pytest.raises(TypeError, match='"day" has the type Date32'):
        oneprobe.spark.build(spark.sql("select 1 as k, current_date() as day"), path, shards=1)
    with pytest.raises(Exception, match='the key "0" is on'):
        oneprobe.spark.build(spark.range(2, numPartitions=1).selectExpr("id * 0 as k"), path, shards=1)
    assert dict(oneprobe.open(path)) == {"old": 1}
