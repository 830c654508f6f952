"""neo4j-graphrag: its index helpers, retrievers, knowledge graph writer and entity resolver."""

import asyncio
import logging
import os

import pytest
from corpus import DIMENSIONS, DOCUMENTS, embed, score
from neo4j_graphrag import indexes
from neo4j_graphrag.components.kg_writer import Neo4jWriter
from neo4j_graphrag.components.resolver import SinglePropertyExactMatchResolver
from neo4j_graphrag.components.types import Neo4jGraph, Neo4jNode, Neo4jRelationship
from neo4j_graphrag.embeddings import Embedder
from neo4j_graphrag.exceptions import Neo4jIndexError, SearchQueryParseError, Text2CypherRetrievalError
from neo4j_graphrag.llm import LLMInterface, LLMResponse
from neo4j_graphrag.message_history import Neo4jMessageHistory
from neo4j_graphrag.retrievers import (
    HybridCypherRetriever,
    HybridRetriever,
    Text2CypherRetriever,
    VectorCypherRetriever,
    VectorRetriever,
)


class TopicEmbedder(Embedder):
    def embed_query(self, text):
        return embed(text)


class FixedAnswer(LLMInterface):
    """Answers every prompt with its model's name."""

    def invoke(self, *_, **__):
        return LLMResponse(content=self.model_name)

    async def ainvoke(self, *_, **__):
        return self.invoke()


@pytest.fixture
def library(database, rows):
    indexes.create_vector_index(database, "vectors", "Doc", "embedding", DIMENSIONS, "cosine")
    indexes.create_fulltext_index(database, "words", "Doc", ["title", "text"])
    create = "CREATE (d:Doc {title: $title, text: $text, year: $year})-[:IN]->(:Shelf {n: $year}) RETURN elementId(d)"
    ids = [rows(create, title=title, text=text, year=year)[0][0] for title, (text, year) in DOCUMENTS.items()]
    indexes.upsert_vectors(database, ids, "embedding", [embed(text) for text, _ in DOCUMENTS.values()])
    rows("CALL db.awaitIndexes()")
    return database


def scores(retriever, **search):
    return {record["node"]["title"]: record["score"] for record in retriever.get_search_results(**search).records}


def test_index_helpers(library):
    vectors = indexes.retrieve_vector_index_info(library, "vectors", "Doc", "embedding")
    config = vectors["options"]["indexConfig"]
    assert (vectors["type"], vectors["labelsOrTypes"], vectors["properties"]) == ("VECTOR", ["Doc"], ["embedding"])
    assert (config["vector.dimensions"], config["vector.similarity_function"]) == (DIMENSIONS, "COSINE")
    words = indexes.retrieve_fulltext_index_info(library, "words", "Doc", ["title", "text"])
    assert (words["type"], words["entityType"], words["properties"]) == ("FULLTEXT", "NODE", ["title", "text"])

    with pytest.raises(Neo4jIndexError, match="already exists"):
        indexes.create_fulltext_index(library, "words", "Doc", ["title", "text"], fail_if_exists=True)
    for _ in range(2):
        indexes.drop_index_if_exists(library, "vectors")
    assert indexes.retrieve_vector_index_info(library, "vectors", "Doc", "embedding") is None


def test_vector_retriever(library):
    retriever = VectorRetriever(library, "vectors", TopicEmbedder(), return_properties=["title"])
    found = scores(retriever, query_text="ships at sea", top_k=2)
    assert list(found) == ["harbour", "galley"]
    assert found == pytest.approx({title: score("ships at sea", title) for title in found}, abs=0.01)
    assert retriever.search(query_vector=embed("oven"), top_k=1).items[0].content == "{'title': 'bakery'}"

    # A filter turns the search into an exact one, by vector.similarity.cosine.
    filtered = scores(retriever, query_text="ships at sea", top_k=2, filters={"year": {"$gte": 2000}})
    assert filtered == pytest.approx({title: score("ships at sea", title) for title in ["galley", "comet"]})


@pytest.mark.skipif("WITHOUT_CYPHER_25" in os.environ, reason="needs Cypher 25")
def test_filtered_index(library, rows, caplog):
    indexes.drop_index_if_exists(library, "vectors")
    indexes.create_vector_index(
        library, "filtered", "Doc", "embedding", DIMENSIONS, "cosine", filterable_properties=["year"]
    )
    info = indexes.retrieve_vector_index_info(library, "filtered", "Doc", "embedding")
    assert info["properties"] == ["embedding", "year"]

    retriever = VectorRetriever(library, "filtered", TopicEmbedder(), return_properties=["title"])
    with caplog.at_level(logging.DEBUG, logger="neo4j_graphrag"):
        assert list(scores(retriever, query_text="ships at sea", top_k=2)) == ["harbour", "galley"]
    is_current = not library.get_server_info().agent.startswith("Neo4j/5.")
    assert ("SEARCH node IN" in caplog.text, "falling back" in caplog.text) == (is_current, False)

    want = pytest.approx({title: score("ships at sea", title) for title in ["galley", "comet"]}, abs=0.01)
    assert scores(retriever, query_text="ships at sea", top_k=2, filters={"year": {"$gte": 2000}}) == want
    # The library looks for the filter's properties in an option that no server lists, so it never filters in SEARCH.
    search = (
        "MATCH (d) SEARCH d IN (VECTOR INDEX filtered FOR $v WHERE d.year >= 2000 LIMIT 2) SCORE AS s RETURN d.title, s"
    )
    assert dict(rows(search, v=embed("ships at sea"))) == want


def test_hybrid_retriever(library):
    retriever = HybridRetriever(library, "vectors", "words", TopicEmbedder())
    assert scores(retriever, query_text="Halley sails", top_k=2) == {"harbour": 1.0, "comet": 1.0}
    for alpha, best in [(0.9, "harbour"), (0.1, "comet")]:
        found = scores(retriever, query_text="Halley sails", top_k=1, ranker="linear", alpha=alpha)
        assert found == pytest.approx({best: 0.9})
    with pytest.raises(SearchQueryParseError):
        retriever.search(query_text="an open (bracket")


def test_retrievers_that_traverse(library):
    shelf = "MATCH (node)-[:IN]->(s:Shelf) WHERE s.n > $after RETURN node.title, s.n"
    for retriever in [
        VectorCypherRetriever(library, "vectors", shelf, TopicEmbedder()),
        HybridCypherRetriever(library, "vectors", "words", shelf, TopicEmbedder()),
    ]:
        found = retriever.get_search_results(query_text="ship sea", top_k=2, query_params={"after": 1990})
        assert [record.values() for record in found.records] == [["galley", 2000]]


def test_text_to_cypher_runs_only_what_reads(library, rows):
    def ask(cypher):
        return Text2CypherRetriever(library, FixedAnswer(cypher), "(:Doc)").get_search_results("a question")

    assert ask("MATCH (d:Doc) RETURN max(d.year) AS year").records[0]["year"] == 2020
    with pytest.raises(Text2CypherRetrievalError):
        ask("MATCH (d:Doc) DETACH DELETE d")
    assert rows("MATCH (d:Doc) RETURN count(d)") == [[4]]


def test_message_history(database):
    history = Neo4jMessageHistory("one", database, window=2)
    messages = [{"role": role, "content": f"turn {i}"} for i, role in enumerate(["user", "assistant", "user"])]
    history.add_messages(messages)
    assert history.messages == messages[1:]
    history.clear()
    assert history.messages == []


@pytest.mark.apoc
def test_writer_and_resolver(database, rows):
    graph = Neo4jGraph(
        nodes=[
            Neo4jNode(id="1", label="Person", properties={"name": "Ada", "born": 1815}),
            Neo4jNode(id="2", label="Person", properties={"name": "Ada", "field": "maths"}),
            Neo4jNode(id="3", label="City", properties={"name": "London"}),
            Neo4jNode(id="4", label="Chunk", properties={"text": "sea"}, embedding_properties={"v": embed("sea")}),
        ],
        relationships=[
            Neo4jRelationship(start_node_id="1", end_node_id="3", type="LIVED_IN", properties={"until": 1852}),
            Neo4jRelationship(start_node_id="2", end_node_id="3", type="LIVED_IN"),
            Neo4jRelationship(start_node_id="2", end_node_id="4", type="FROM_CHUNK"),
        ],
    )
    assert asyncio.run(Neo4jWriter(database).run(graph)).status == "SUCCESS"
    assert rows("MATCH (c:Chunk) RETURN c.v, c:__Entity__") == [[embed("sea"), False]]
    assert rows("MATCH (:Person:__Entity__)-[r]->() RETURN count(r)") == [[3]]

    stats = asyncio.run(SinglePropertyExactMatchResolver(database).run())
    assert (stats.number_of_nodes_to_resolve, stats.number_of_created_nodes) == (3, 2)
    assert rows("MATCH (p:Person)-[r]->() RETURN p.born, p.field, type(r), r.until ORDER BY type(r)") == [
        [1815, "maths", "FROM_CHUNK", None],
        [1815, "maths", "LIVED_IN", 1852],
    ]
