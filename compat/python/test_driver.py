"""The official Python driver, current and 4.4, against the server at NEO4J_URI."""

import math
import os
import uuid

import neo4j
import pytest
import pytz
from neo4j.exceptions import AuthError, ClientError
from neo4j.spatial import CartesianPoint, WGS84Point
from neo4j.time import Date, DateTime, Duration, Time

BOLT_4 = neo4j.__version__.startswith("4.")
BOLT_6 = not BOLT_4 and not os.environ.get("WITHOUT_CYPHER_25")
OFFSET = pytz.FixedOffset(-90)

# A Cypher expression, and the driver's value for it.
STORABLE = {
    "true": True,
    "-9223372036854775808": -(2**63),
    "9007199254740993": 2**53 + 1,
    "-2.5e-300": -2.5e-300,
    "'å日本😀'": "å日本😀",
    "[1, 2]": [1, 2],
    "['a', '']": ["a", ""],
    "date('1969-07-20')": Date(1969, 7, 20),
    "[date('1969-07-20')]": [Date(1969, 7, 20)],
    "localtime('20:17:40.123456789')": Time(20, 17, 40, 123456789),
    "time('20:17:40.123456789-01:30')": Time(20, 17, 40, 123456789, OFFSET),
    "localdatetime('1979-07-20T20:17:40.123456789')": DateTime(1979, 7, 20, 20, 17, 40, 123456789),
    "datetime('1979-07-20T20:17:40.123456789-01:30')": DateTime(1979, 7, 20, 20, 17, 40, 123456789, OFFSET),
    "datetime('2021-07-01T02:30[Europe/Berlin]')": pytz.timezone("Europe/Berlin").localize(DateTime(2021, 7, 1, 2, 30)),
    "duration('P1Y2M-3DT4.5S')": Duration(months=14, days=-3, seconds=4, milliseconds=500),
    "point({x: 1, y: 2})": CartesianPoint((1, 2)),
    "point({x: 1, y: 2, z: -3})": CartesianPoint((1, 2, -3)),
    "point({longitude: 13, latitude: 52})": WGS84Point((13, 52)),
    "point({longitude: 13, latitude: 52, height: 34})": WGS84Point((13, 52, 34)),
}
CONSTRUCTED = {"{a: [1, {b: 'c'}]}": {"a": [1, {"b": "c"}]}}


def connect(password):
    return neo4j.GraphDatabase.driver(os.environ["NEO4J_URI"], auth=(os.environ["NEO4J_USERNAME"], password))


@pytest.fixture(scope="module")
def driver():
    with connect(os.environ["NEO4J_PASSWORD"]) as driver:
        yield driver


@pytest.fixture
def session(driver):
    with driver.session() as session:
        session.run("MATCH (n) DETACH DELETE n").consume()
        yield session


def only_row(runner, query, **params):
    (record,) = runner.run(query, params)
    return record.values()


def assert_same(got, want):
    """Python's == alone takes 1 for 1.0, and an instant for the same one in another zone."""
    assert (type(got), str(got), got) == (type(want), str(want), want)


def test_protocol_version(session):
    assert session.run("RETURN 1").consume().server.protocol_version[0] == (4 if BOLT_4 else 6 if BOLT_6 else 5)


def test_managed_transactions(session):
    write = session.write_transaction if BOLT_4 else session.execute_write
    read = session.read_transaction if BOLT_4 else session.execute_read
    summary = write(lambda tx: tx.run("CREATE (:Person {name: $name})", name="Ada").consume())
    assert (summary.counters.nodes_created, summary.query_type, summary.database) == (1, "w", "neo4j")
    assert read(only_row, "MATCH (p:Person) RETURN p.name") == ["Ada"]
    with pytest.raises(ClientError) as refusal:
        read(only_row, "CREATE (n) RETURN n")
    assert refusal.value.code == "Neo.ClientError.Statement.AccessMode"


def test_rollback(driver, session):
    count = "MATCH (d:Draft) RETURN count(d)"
    tx = session.begin_transaction()
    tx.run("CREATE (:Draft)").consume()
    assert only_row(tx, count) == [1]
    with driver.session() as other:
        assert only_row(other, count) == [0]
    tx.rollback()
    assert only_row(session, count) == [0]


def test_streaming(session):
    result = session.run("UNWIND range(1, 100000) AS i RETURN i")
    assert [record["i"] for record in result] == list(range(1, 100001))


def test_several_open_results(session):
    with session.begin_transaction() as tx:
        up = tx.run("UNWIND range(1, 2500) AS i RETURN i")
        down = tx.run("UNWIND range(1, 2500) AS i RETURN -i")
        assert [a[0] + b[0] for a, b in zip(up, down, strict=True)] == [0] * 2500


def test_graph_values(session):
    session.run("CREATE (:A:B {n: 1})-[:T {w: 0.5}]->(:C)<-[:U]-()").consume()
    a, r, c, path = only_row(session, "MATCH p = (a:A)-[r]->(c)<--() RETURN a, r, c, p")
    assert (a.labels, dict(a)) == ({"A", "B"}, {"n": 1})
    assert (r.type, dict(r), r.start_node, r.end_node) == ("T", {"w": 0.5}, a, c)
    assert path.start_node == a
    assert [(step.type, step.end_node) for step in path] == [("T", c), ("U", c)]


@pytest.mark.parametrize(
    ("query", "code"), [("RETURN (", "SyntaxError"), ("UNWIND [1, 0] AS n RETURN 1/n", "ArithmeticError")]
)
def test_error_code(session, query, code):
    with pytest.raises(ClientError) as failure:
        list(session.run(query))
    assert failure.value.code == "Neo.ClientError.Statement." + code
    assert failure.value.message
    assert only_row(session, "RETURN 1") == [1]


def test_wrong_password():
    with connect("wrong") as driver, pytest.raises(AuthError) as failure:
        only_row(driver.session(), "RETURN 1")
    assert failure.value.code == "Neo.ClientError.Security.Unauthorized"


@pytest.mark.parametrize(("expression", "value"), list((STORABLE | CONSTRUCTED).items()))
def test_type_travels_both_ways(session, expression, value):
    made, echoed, equal = only_row(session, f"RETURN {expression} AS a, $v AS b, $v = {expression} AS c", v=value)
    assert_same(made, value)
    assert_same(echoed, value)
    assert equal is True


def test_values_without_a_literal(session):
    values = [None, math.nan, -math.inf, -0.0, b"", "é" * 70000]
    assert repr(only_row(session, "RETURN $v", v=values)[0]) == repr(values)


def seeks_index(plan):
    return "IndexSeek" in plan["operatorType"] or any(map(seeks_index, plan.get("children", [])))


def test_stored_types_are_found_through_an_index(session):
    session.run("CREATE INDEX stored IF NOT EXISTS FOR (n:Stored) ON (n.v)").consume()
    session.run("CALL db.awaitIndexes()").consume()
    values = [*STORABLE.values(), b"\x00\x01\xff"]
    session.run("UNWIND $values AS v CREATE (:Stored {v: v})", values=values).consume()
    seek = "MATCH (n:Stored) USING INDEX n:Stored(v) WHERE n.v = $v RETURN n.v"
    for value in values:
        assert_same(only_row(session, seek, v=value)[0], value)
        assert seeks_index(session.run("PROFILE " + seek, v=value).consume().profile)


@pytest.mark.skipif(not BOLT_6, reason="needs Bolt 6")
def test_vectors_and_uuids(session):
    from neo4j.vector import Vector

    values = {
        "uuid(1, 2)": uuid.UUID(int=2**64 + 2),
        "vector([1, -2], 2, INT8)": Vector([1, -2], "i8"),
        "vector([1, -2], 2, INT16)": Vector([1, -2], "i16"),
        "vector([1, -2], 2, INT32)": Vector([1, -2], "i32"),
        "vector([1, -2], 2, INT64)": Vector([1, -2], "i64"),
        "vector([0.1, -2], 2, FLOAT32)": Vector([0.1, -2.0], "f32"),
        "vector([0.1, -2], 2, FLOAT64)": Vector([0.1, -2.0], "f64"),
    }
    for expression, v in values.items():
        row = only_row(session, f"CREATE (n {{v: $v}}) RETURN {expression}, n.v, n.v = {expression}", v=v)
        assert repr(row) == repr([v, v, True])  # the driver's vectors have no ==


@pytest.mark.skipif(not BOLT_4 or "WITHOUT_CYPHER_25" in os.environ, reason="needs an old driver and a new server")
def test_placeholders(session):
    result = session.run("RETURN vector([1, 2], 2, INT16)")
    assert result.single()[0] == {"originalType": "VECTOR(2, INTEGER16)", "reason": "UNKNOWN_TYPE"}
    assert [n["code"] for n in result.consume().notifications] == ["Neo.ClientNotification.Request.UnsupportedType"]
