"""LightRAG's graph storage. test_fill runs on Neo4j, and the other tests on graphd after a copy."""

import asyncio
import os

import pytest
from lightrag.kg.neo4j_impl import Neo4JStorage
from lightrag.kg.shared_storage import initialize_share_data

ENTITIES = {"南京长江大桥": "place", "长江": "river", "Halley Comet": "object", "Edmond": "person"}
EDGES = [("南京长江大桥", "长江"), ("Edmond", "Halley Comet"), ("Edmond", "长江")]


@pytest.fixture
def call():
    """Calls a method of the storage, which picks its database as it does when none is named."""
    os.environ.pop("NEO4J_DATABASE", None)
    initialize_share_data()
    storage = Neo4JStorage("chunk_entity_relation", {"max_graph_nodes": 100}, None)
    with asyncio.Runner() as runner:
        runner.run(storage.initialize())
        yield lambda method, *args: runner.run(getattr(storage, method)(*args))
        runner.run(storage.finalize())


def test_fill(call):
    for name, kind in ENTITIES.items():
        call("upsert_node", name, {"entity_id": name, "entity_type": kind, "description": f"a {kind}"})
    call("upsert_edges_batch", [(a, b, {"weight": 2.0, "description": f"{a} and {b}"}) for a, b in EDGES])
    assert call("get_all_labels") == sorted(ENTITIES)


def test_copied_graph(call):
    assert call("get_all_labels") == sorted(ENTITIES)
    assert call("get_node", "长江")["description"] == "a river"
    assert call("get_edge", "Halley Comet", "Edmond")["weight"] == 2.0
    assert call("node_degrees_batch", ["Edmond", "Halley Comet"]) == {"Edmond": 2, "Halley Comet": 1}
    assert call("get_popular_labels", 2) == ["Edmond", "长江"]
    graph = call("get_knowledge_graph", "Edmond", 1, 10)
    assert sorted(node.labels[0] for node in graph.nodes) == ["Edmond", "Halley Comet", "长江"]
    assert len(graph.edges) == 2


def test_copied_index(call):
    assert call("search_labels", "长江") == ["长江", "南京长江大桥"]
    assert call("search_labels", "hall") == ["Halley Comet"]
    # No name contains this text, so only the index's pairs of characters can find it.
    assert call("search_labels", "南京市") == ["南京长江大桥"]


def test_copied_graph_changes(call):
    call("upsert_nodes_batch", [("Comet Tail", {"entity_id": "Comet Tail", "entity_type": "object"})])
    call("upsert_edge", "Comet Tail", "Halley Comet", {"weight": 1.0})
    assert call("node_degree", "Halley Comet") == 2
    call("remove_nodes", ["Comet Tail"])
    assert not call("has_edge", "Comet Tail", "Halley Comet")
