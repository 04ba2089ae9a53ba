"""Has DuckDB read a CSV of edges, and give the names at their ends numbers.

Usage: duck.py FILE THREADS. It does so twice, and each time prints the seconds, the nodes
and the rows. The second run finds the process's memory mapped already.
"""

import sys
import time

import duckdb


def number(path: str, threads: int) -> tuple[float, int, int]:
    with duckdb.connect(config={"threads": threads}) as db:
        db.execute("SELECT ?", [path])  # which loads the modules that parameters need
        start = time.perf_counter()
        db.execute("CREATE TABLE named AS FROM read_csv(?)", [path])
        db.execute(
            "CREATE TABLE nodes AS SELECT name, (row_number() OVER ())::INTEGER AS id"
            " FROM (SELECT source AS name FROM named UNION SELECT target FROM named)"
        )
        db.execute(
            "CREATE TABLE edges AS SELECT named.* REPLACE (u.id AS source, v.id AS target)"
            " FROM named JOIN nodes u ON u.name = source JOIN nodes v ON v.name = target"
        )
        seconds = time.perf_counter() - start
        return seconds, len(db.table("nodes")), len(db.table("edges"))


def main(path: str, threads: int) -> None:
    for _ in range(2):
        print(*number(path, threads))


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]))
