"""DuckDB's side of the join benchmark: `load` the words once, or `join` and print the seconds."""

import sys
import time
from pathlib import Path

import duckdb

DATABASE = Path("join-words.duckdb")

LOAD = """
CREATE TABLE words AS FROM read_csv(
    'join-words.csv', header = true, columns = {'word': 'VARCHAR', 'line': 'INTEGER'})
"""

# Nothing is sniffed, and DuckDB is free to choose the order of the rows.
JOIN = """
SET preserve_insertion_order = false;
COPY (
    SELECT id, word, amount, line
    FROM read_csv(
        'join-rows.csv', header = true, auto_detect = false,
        columns = {'id': 'VARCHAR', 'word': 'VARCHAR', 'amount': 'VARCHAR'})
    LEFT JOIN words USING (word)
) TO 'joined.csv'
"""


def load() -> None:
    DATABASE.unlink(missing_ok=True)
    with duckdb.connect(DATABASE) as database:
        database.execute(LOAD)


def join() -> None:
    with duckdb.connect(DATABASE, read_only=True, config={"threads": 2}) as database:
        database.execute("SET enable_progress_bar = false")
        started = time.perf_counter()
        database.execute(JOIN)
        print(time.perf_counter() - started)


if __name__ == "__main__":
    {"load": load, "join": join}[sys.argv[1]]()
