"""Has DuckDB read a CSV of edges, and give the names at their ends numbers.

Usage: duck.py FILE THREADS. It prints the seconds that took, the nodes and the rows.
A first run, which is not timed, loads DuckDB's code and the file's pages.
"""

import sys
import time

import duckdb


def number(path: str, threads: int) -> tuple[float, int, int]:
    with duckdb.connect(config={"threads": threads}) as db:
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
    number(path, threads)
    print(*number(path, threads))


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]))
