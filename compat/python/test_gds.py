"""The Graph Data Science client, from projection to write-back. Versions 1 and 2 spell their names differently."""

import os
import re

import graphdatascience
import pandas
import pytest

pytestmark = pytest.mark.skipif(bool(os.environ.get("WITHOUT_APOC")), reason="Neo4j runs without plug-ins")
VERSION_1 = graphdatascience.__version__.startswith("1.")


def call(method, *args, **options):
    """Calls a method with options spelled as version 1 has them, and returns a data frame or a dict of such names."""
    if VERSION_1:
        return method(*args, **options)
    result = method(*args, **{re.sub("([A-Z])", r"_\1", key).lower(): value for key, value in options.items()})
    return result if isinstance(result, pandas.DataFrame) else result.model_dump(by_alias=True)


def named(parent, name):
    return getattr(parent, name if VERSION_1 else re.sub("([A-Z]+)", r"_\1", name).lower())


@pytest.fixture
def gds(rows):
    rows("""CREATE (a:P {k: 0})-[:R {w: 2}]->(b:P {k: 1})-[:R {w: 2}]->(c:P {k: 2})-[:R {w: 2}]->(a),
        (d:P {k: 3})-[:R {w: 2}]->(:P {k: 4})-[:R {w: 2}]->(:P {k: 5})-[:R {w: 2}]->(d), (c)-[:R {w: 1}]->(d)""")
    auth = (os.environ["NEO4J_USERNAME"], os.environ["NEO4J_PASSWORD"])
    client = graphdatascience.GraphDataScience(os.environ["NEO4J_URI"], auth=auth, database="neo4j")
    yield client
    rows("CALL gds.graph.list() YIELD graphName CALL gds.graph.drop(graphName) YIELD nodeCount RETURN count(*)")
    client.close()


@pytest.fixture
def graph(gds):
    project = gds.graph.project if VERSION_1 else gds.graph.project.native
    graph, _ = project("g", {"P": {"properties": "k"}}, {"R": {"orientation": "UNDIRECTED", "properties": "w"}})
    return graph


def test_the_graph_describes_itself(gds, graph):
    assert str(gds.server_version()) == "2.13.9"
    assert (graph.node_count(), graph.relationship_count()) == (6, 14)
    assert (graph.node_labels(), graph.relationship_types()) == (["P"], ["R"])
    assert dict(graph.node_properties()) == {"P": ["k"]}
    assert graph.degree_distribution()["max"] == 3
    assert len(gds.graph.list()) == 1
    graph.drop()
    assert not graph.exists()


def test_projection_by_query_and_leiden(gds, rows):
    project = gds.graph.cypher.project if VERSION_1 else gds.graph.project.cypher
    graph, _ = project("""MATCH (a:P)-[r]->(b) RETURN
        gds.graph.project('c', a, b, {relationshipProperties: r {.w}}, {undirectedRelationshipTypes: ['*']})""")
    options = {"relationshipWeightProperty": "w", "includeIntermediateCommunities": True, "maxLevels": 3}
    summary = call(gds.leiden.write, graph, writeProperty="levels", randomSeed=1, **options)
    assert summary["communityCount"] == 2
    groups = rows("MATCH (p:P) WITH p ORDER BY p.k WITH p.levels[-1] AS c, collect(p.k) AS ks RETURN ks ORDER BY ks")
    assert groups == [[[0, 1, 2]], [[3, 4, 5]]]


@pytest.mark.parametrize("name", ["pageRank", "wcc", "louvain", "labelPropagation", "triangleCount", "scc"])
def test_every_mode(gds, graph, rows, name):
    algorithm = named(gds, name)
    streamed = call(algorithm.stream, graph)
    assert call(algorithm.stats, graph)["computeMillis"] >= 0
    assert call(algorithm.mutate, graph, mutateProperty="m")["nodePropertiesWritten"] == 6
    assert call(algorithm.write, graph, writeProperty="out")["nodePropertiesWritten"] == 6
    named(gds.graph, "nodeProperties").write(graph, ["m"])
    expected = [[row[0], row[1], row[1]] for row in streamed.itertuples(index=False)]
    assert rows("MATCH (p:P) RETURN id(p), p.out, p.m ORDER BY id(p)") == sorted(expected)


def test_estimate(gds, graph):
    assert call(gds.wcc.stream.estimate if VERSION_1 else gds.wcc.estimate, graph)["nodeCount"] == 6


def test_shortest_path(gds, graph, rows):
    [[source, target]] = rows("MATCH (a:P {k: 0}), (b:P {k: 4}) RETURN id(a), id(b)")
    ends = {"sourceNode": source, "targetNode": target}
    if not VERSION_1:
        ends["targetNodes"] = ends.pop("targetNode")
    paths = call(named(gds, "shortestPath").dijkstra.stream, graph, relationshipWeightProperty="w", **ends)
    assert list(paths["totalCost"]) == [5.0]
    assert [node["k"] for node in named(gds.util, "asNodes")(list(paths["nodeIds"][0]))] == [0, 2, 3, 4]


def test_embeddings_to_neighbours(gds, graph, rows):
    call(named(gds, "fastRP").mutate, graph, mutateProperty="e", embeddingDimension=64, randomSeed=1)
    assert len(named(gds.graph, "nodeProperties").stream(graph, ["e"])) == 6
    call(gds.knn.write, graph, nodeProperties=["e"], topK=1, writeRelationshipType="NEAR", writeProperty="s")
    assert rows("MATCH (a)-[:NEAR]->(b) RETURN a.k / 3 = b.k / 3, count(*)") == [[True, 6]]


def test_construct_from_data_frames(gds):
    nodes = pandas.DataFrame({"nodeId": [10, 11, 12], "labels": ["A", "A", "B"], "size": [1.0, 2.0, 3.0]})
    links = pandas.DataFrame({"sourceNodeId": [10], "targetNodeId": [12], "relationshipType": ["T"], "w": [0.5]})
    graph = gds.graph.construct("frames", nodes, links)
    assert (graph.node_count(), graph.relationship_count()) == (3, 1)
    assert call(gds.wcc.stats, graph)["componentCount"] == 2
