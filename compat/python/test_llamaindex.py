"""LlamaIndex's property graph store."""

import os

import pytest
from corpus import DOCUMENTS, embed, score
from llama_index.core.graph_stores.types import ChunkNode, EntityNode, Relation
from llama_index.core.vector_stores.types import MetadataFilter, MetadataFilters, VectorStoreQuery
from llama_index.graph_stores.neo4j import Neo4jPropertyGraphStore

pytestmark = pytest.mark.apoc


def connect(**options):
    login = os.environ["NEO4J_USERNAME"], os.environ["NEO4J_PASSWORD"]
    return Neo4jPropertyGraphStore(*login, os.environ["NEO4J_URI"], **options)


@pytest.fixture
def store(database):
    with connect() as store:
        topics = [
            EntityNode(name=title, label="TOPIC", embedding=embed(text), properties={"year": year})
            for title, (text, year) in DOCUMENTS.items()
        ]
        halley = EntityNode(name="Halley", label="PERSON", properties={"triplet_source_id": "note"})
        store.upsert_nodes([ChunkNode(text="Halley saw it", id_="note", embedding=embed("comet")), halley, *topics])
        store.upsert_relations(
            [
                Relation(label="SAW", source_id="Halley", target_id="comet", properties={"times": 1}),
                Relation(label="NEAR", source_id="comet", target_id="harbour"),
            ]
        )
        yield store


def names(triplets):
    return sorted((a.id, r.label, b.id) for a, r, b in triplets)


def test_nodes_and_triplets(store, rows):
    assert [n.id for n in store.get(properties={"year": 2010})] == ["bakery"]
    assert [n.text for n in store.get(ids=["note"])] == ["Halley saw it"]
    assert rows("MATCH (:Chunk)-[:MENTIONS]->(e) RETURN e.name") == [["Halley"]]
    [(who, relation, what)] = store.get_triplets(entity_names=["Halley"])
    assert (who.label, relation.label, relation.properties, what.label) == ("PERSON", "SAW", {"times": 1}, "TOPIC")
    near = store.get_rel_map(store.get(ids=["Halley"]), depth=2)
    assert names(near) == [("Halley", "SAW", "comet"), ("comet", "NEAR", "harbour")]


def test_vector_search(store):
    nodes, scores = store.vector_query(VectorStoreQuery(query_embedding=embed("ships"), similarity_top_k=2))
    assert [n.id for n in nodes] == ["harbour", "galley"]
    assert scores == pytest.approx([score("ships", "harbour"), score("ships", "galley")], abs=0.01)
    later = MetadataFilters(filters=[MetadataFilter(key="year", value=1995, operator=">")])
    nodes, _ = store.vector_query(VectorStoreQuery(query_embedding=embed("ships"), similarity_top_k=1, filters=later))
    assert [n.id for n in nodes] == ["galley"]


def test_schema(store):
    schema = store.get_schema(refresh=True)
    assert {"start": "PERSON", "type": "SAW", "end": "TOPIC"} in schema["relationships"]
    assert ("year", "INTEGER") in [(p["property"], p["type"]) for p in schema["node_props"]["TOPIC"]]
    with connect(enhanced_schema=True) as enhanced:
        assert "`year`: INTEGER Min: 1990, Max: 2020" in enhanced.get_schema_str()


def test_delete(store):
    store.delete(relation_names=["NEAR"])
    store.delete(entity_names=["Halley"])
    assert store.get_triplets(entity_names=["comet"]) == []
    assert len(store.get(ids=list(DOCUMENTS))) == len(DOCUMENTS)
