"""What the frameworks' tests share: an empty database, and the mark for tests that need APOC."""

import os

import neo4j
import pytest


def pytest_runtest_setup(item):
    if item.get_closest_marker("apoc") and os.environ.get("WITHOUT_APOC"):
        pytest.skip("needs the APOC plug-in")


@pytest.fixture
def database():
    """A driver for a database with no data, constraint or index."""
    auth = (os.environ["NEO4J_USERNAME"], os.environ["NEO4J_PASSWORD"])
    with neo4j.GraphDatabase.driver(os.environ["NEO4J_URI"], auth=auth, telemetry_disabled=True) as driver:
        driver.execute_query("MATCH (n) DETACH DELETE n")
        for kind, listing in [("CONSTRAINT", "SHOW CONSTRAINTS"), ("INDEX", "SHOW INDEXES WHERE type <> 'LOOKUP'")]:
            for record in driver.execute_query(listing).records:
                driver.execute_query(f"DROP {kind} $name", name=record["name"])
        yield driver


@pytest.fixture
def rows(database):
    """Runs a query and returns its rows as lists."""
    return lambda query, **parameters: [record.values() for record in database.execute_query(query, parameters).records]
