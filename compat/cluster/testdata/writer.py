"""Writes and reads back in managed transactions until its input has a line. It prints the number of each commit."""

import os
import select
import sys

from neo4j import GraphDatabase, ManagedTransaction


def run(tx: ManagedTransaction, variable: str, n: int) -> list[int]:
    return tx.run(os.environ[variable], client="Python", n=n).value()


login = (os.environ["NEO4J_USERNAME"], os.environ["NEO4J_PASSWORD"])
with GraphDatabase.driver(os.environ["NEO4J_URI"], auth=login) as driver, driver.session() as session:
    n = 0
    while not select.select([sys.stdin], [], [], 0)[0]:
        n += 1
        session.execute_write(run, "WRITE", n)
        found = session.execute_read(run, "READ", n)
        assert found == [1], f"commit {n} is there {found} times"
        print("committed", n, flush=True)
