"""langchain-neo4j, which finds the server through NEO4J_URI, NEO4J_USERNAME and NEO4J_PASSWORD."""

import operator
from typing import Annotated, TypedDict

import pytest
from corpus import DOCUMENTS, embed, score
from langchain_core.documents import Document
from langchain_core.embeddings import Embeddings
from langchain_core.language_models import FakeListLLM
from langchain_neo4j import GraphCypherQAChain, Neo4jChatMessageHistory, Neo4jGraph, Neo4jSaver, Neo4jVector
from langchain_neo4j.graphs.graph_document import GraphDocument, Node, Relationship
from langchain_neo4j.vectorstores.utils import DistanceStrategy
from langgraph.graph import START, StateGraph

pytestmark = pytest.mark.usefixtures("database")

FILMS = """
CREATE (heat:Film {title: 'Heat', year: 1995, rating: 8.3, tags: ['crime', 'drama']}),
       (ronin:Film {title: 'Ronin', year: 1998, rating: 7.2, tags: ['crime']}),
       (actor:Actor {name: 'De Niro', born: date('1943-08-17')}),
       (actor)-[:ACTED_IN {role: 'Neil'}]->(heat), (actor)-[:ACTED_IN {role: 'Sam'}]->(ronin)
"""


class TopicEmbeddings(Embeddings):
    def embed_documents(self, texts):
        return [embed(text) for text in texts]

    def embed_query(self, text):
        return embed(text)


def store_of(rows, **options):
    documents = [Document(text, metadata={"title": title, "year": year}) for title, (text, year) in DOCUMENTS.items()]
    store = Neo4jVector.from_documents(documents, TopicEmbeddings(), **options)
    rows("CALL db.awaitIndexes()")
    return store


def titles(documents):
    return [document.metadata["title"] for document in documents]


def by_property(properties):
    return {entry.pop("property"): entry for entry in properties}


@pytest.mark.apoc
def test_schema(rows):
    rows(FILMS)
    rows("CREATE CONSTRAINT film_title FOR (f:Film) REQUIRE f.title IS UNIQUE")
    graph = Neo4jGraph()
    schema = graph.structured_schema
    assert "(:Actor)-[:ACTED_IN]->(:Film)" in graph.schema
    assert by_property(schema["node_props"]["Film"]) == {
        "title": {"type": "STRING"},
        "year": {"type": "INTEGER"},
        "rating": {"type": "FLOAT"},
        "tags": {"type": "LIST"},
    }
    assert by_property(schema["node_props"]["Actor"]) == {"name": {"type": "STRING"}, "born": {"type": "DATE"}}
    assert schema["rel_props"] == {"ACTED_IN": [{"property": "role", "type": "STRING"}]}
    assert schema["relationships"] == [{"start": "Actor", "type": "ACTED_IN", "end": "Film"}]
    assert [(c["name"], c["type"]) for c in schema["metadata"]["constraint"]] == [("film_title", "UNIQUENESS")]


@pytest.mark.apoc
def test_enhanced_schema(rows):
    rows(FILMS)
    schema = Neo4jGraph(enhanced_schema=True).structured_schema
    film = by_property(schema["node_props"]["Film"])
    assert sorted(film["title"]["values"]) == ["Heat", "Ronin"]
    assert (film["year"]["min"], film["year"]["max"]) == ("1995", "1998")
    assert (film["tags"]["min_size"], film["tags"]["max_size"]) == (1, 2)
    assert sorted(by_property(schema["rel_props"]["ACTED_IN"])["role"]["values"]) == ["Neil", "Sam"]


@pytest.mark.apoc
def test_enhanced_schema_of_a_large_label_reads_its_index(rows):
    rows("CREATE INDEX FOR (t:Ticket) ON (t.state)")
    rows("UNWIND range(1, 10001) AS i CREATE (:Ticket {state: ['open', 'shut'][i % 2]})")
    rows("CALL db.awaitIndexes()")
    schema = Neo4jGraph(enhanced_schema=True).structured_schema
    assert sorted(by_property(schema["node_props"]["Ticket"])["state"]["values"]) == ["open", "shut"]


@pytest.mark.apoc
@pytest.mark.parametrize("base_label", [False, True])
def test_add_graph_documents(rows, base_label):
    marie, prize = Node(id="Marie", type="Person", properties={"born": 1867}), Node(id="Nobel", type="Award")
    won = Relationship(source=marie, target=prize, type="won twice", properties={"first": 1903})
    document = GraphDocument(nodes=[marie, prize], relationships=[won], source=Document("Marie won the Nobel."))
    graph = Neo4jGraph()
    for _ in range(2):  # the second import merges into the first
        graph.add_graph_documents([document], include_source=True, baseEntityLabel=base_label)
    assert rows("MATCH (p:Person)-[r]->(a:Award) RETURN p.id, p.born, type(r), r.first, a.id, p:__Entity__") == [
        ["Marie", 1867, "WON_TWICE", 1903, "Nobel", base_label]
    ]
    assert rows("MATCH (d:Document)-[:MENTIONS]->(e) RETURN d.text, e.id ORDER BY e.id") == [
        ["Marie won the Nobel.", "Marie"],
        ["Marie won the Nobel.", "Nobel"],
    ]


@pytest.mark.apoc
def test_question_answering_chain(rows):
    rows(FILMS)
    llm = FakeListLLM(responses=["MATCH (:Actor)-[:ACTED_IN]->(f:Film) RETURN f.title AS title ORDER BY title"])
    chain = GraphCypherQAChain.from_llm(
        llm, graph=Neo4jGraph(), validate_cypher=True, return_direct=True, allow_dangerous_requests=True
    )
    assert chain.invoke({"query": "Which films?"})["result"] == [{"title": "Heat"}, {"title": "Ronin"}]


def test_query_falls_back_to_auto_commit():
    graph = Neo4jGraph(refresh_schema=False)
    graph.query("UNWIND range(1, 5) AS i CALL (i) { CREATE (:Row {i: i}) } IN TRANSACTIONS OF 2 ROWS")
    assert graph.query("MATCH (r:Row) RETURN sum(r.i) AS total") == [{"total": 15}]


def test_vector_search(rows):
    store = store_of(rows)
    found = store.similarity_search_with_score("ships at sea", k=2)
    assert [(d.page_content, d.metadata["year"]) for d, _ in found] == [
        ("Ships sail from the harbour", 1990),
        ("The ship at sea carries bread", 2000),
    ]
    expected = [score("ships at sea", "harbour"), score("ships at sea", "galley")]
    assert [s for _, s in found] == pytest.approx(expected, abs=0.01)  # Neo4j quantizes its vectors
    assert titles(store.max_marginal_relevance_search("ships at sea", k=2, lambda_mult=0.1))[0] == "harbour"

    store.add_documents([Document("stars", metadata={"title": "night"})])
    reopened = Neo4jVector.from_existing_index(TopicEmbeddings(), index_name="vector")
    assert titles(reopened.as_retriever(search_kwargs={"k": 2}).invoke("a star")) == ["night", "comet"]


def test_euclidean_distance(rows):
    store = store_of(rows, distance_strategy=DistanceStrategy.EUCLIDEAN_DISTANCE)
    [(document, found)] = store.similarity_search_with_score("a ship", k=1)
    assert document.metadata["title"] == "galley"
    assert found == pytest.approx(1 / (1 + 2), abs=0.02)


def test_index_of_other_dimensions_is_refused(rows):
    rows("CREATE VECTOR INDEX vector FOR (c:Chunk) ON c.embedding OPTIONS {indexConfig: {`vector.dimensions`: 9}}")
    with pytest.raises(ValueError, match="Vector index dimension: 9"):
        store_of(rows)


def test_filters(rows):
    store = store_of(rows)
    for condition, expected in [
        ({"title": "bakery"}, ["bakery"]),
        ({"year": {"$between": [1995, 2015]}}, ["galley", "bakery"]),
        ({"title": {"$in": ["harbour", "comet"]}}, ["harbour", "comet"]),
        ({"title": {"$ilike": "all"}}, ["galley"]),
        ({"$or": [{"year": {"$lt": 1995}}, {"title": {"$eq": "comet"}}]}, ["harbour", "comet"]),
        ({"$and": [{"year": {"$gte": 2000}}, {"title": {"$nin": ["galley", "comet"]}}]}, ["bakery"]),
    ]:
        assert titles(store.similarity_search("ships at sea", filter=condition)) == expected, condition


def test_hybrid_search(rows):
    store = store_of(rows, search_type="hybrid")
    # The best vector and the best keyword match are two documents, and each scores 1.
    found = store.similarity_search_with_score("Halley: (sails)!", k=2)
    assert {d.metadata["title"]: s for d, s in found} == {"harbour": 1.0, "comet": 1.0}


def test_existing_graph_is_embedded(rows):
    for title, (text, _) in DOCUMENTS.items():
        rows("CREATE (:Note {title: $title, body: $text})", title=title, text=text)
    store = Neo4jVector.from_existing_graph(TopicEmbeddings(), "Note", "vector", ["body"], search_type="hybrid")
    rows("CALL db.awaitIndexes()")
    assert rows("MATCH (n:Note {title: 'galley'}) RETURN n.vector") == [[[2.0, 1.0, 0.0, 0.5]]]
    assert titles(store.similarity_search("flour", k=1)) == ["bakery"]


def test_relationship_index(rows):
    for title, (text, _) in DOCUMENTS.items():
        rows("CREATE ()-[:SAID {title: $title, text: $text, v: $v}]->()", title=title, text=text, v=embed(text))
    rows("CREATE VECTOR INDEX said FOR ()-[r:SAID]-() ON r.v OPTIONS {indexConfig: {`vector.dimensions`: 4}}")
    rows("CALL db.awaitIndexes()")
    store = Neo4jVector.from_existing_relationship_index(TopicEmbeddings(), index_name="said")
    assert titles(store.similarity_search("stars", k=1)) == ["comet"]


def test_chat_history(rows):
    history, other = Neo4jChatMessageHistory("one", window=1), Neo4jChatMessageHistory("two")
    other.add_user_message("elsewhere")
    for turn in "12":
        history.add_user_message("question " + turn)
        history.add_ai_message("answer " + turn)
    assert [(m.type, m.content) for m in history.messages][-2:] == [("human", "question 2"), ("ai", "answer 2")]
    assert "question 1" not in [m.content for m in history.messages]
    history.clear()
    assert history.messages == []
    assert rows("MATCH (m:Message) RETURN m.content") == [["elsewhere"]]


class Notes(TypedDict):
    notes: Annotated[list[str], operator.add]


def test_langgraph_checkpoints(database):
    saver = Neo4jSaver(database)
    saver.setup()
    builder = StateGraph(Notes).add_node("count", lambda state: {"notes": [str(len(state["notes"]))]})
    agent = builder.add_edge(START, "count").compile(checkpointer=saver)
    thread = {"configurable": {"thread_id": "one"}}
    agent.invoke({"notes": ["a"]}, thread, durability="sync")
    assert agent.invoke({"notes": ["b"]}, thread, durability="sync") == {"notes": ["a", "1", "b", "3"]}
    assert [state.metadata["step"] for state in agent.get_state_history(thread)] == [4, 3, 2, 1, 0, -1]
    saver.delete_thread("one")
    assert saver.get_tuple(thread) is None
