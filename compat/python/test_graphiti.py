"""Graphiti's storage and search. Extracting facts from text needs a language model, so the facts are given."""

import asyncio
import os
from datetime import UTC, datetime

import pytest
from corpus import DOCUMENTS, embed
from graphiti_core import Graphiti
from graphiti_core.cross_encoder.client import CrossEncoderClient
from graphiti_core.edges import EntityEdge, EpisodicEdge
from graphiti_core.embedder.client import EmbedderClient
from graphiti_core.llm_client.client import LLMClient
from graphiti_core.nodes import EntityNode, EpisodeType, EpisodicNode
from graphiti_core.search import search_config_recipes as recipes
from graphiti_core.search.search_filters import ComparisonOperator, DateFilter, SearchFilters
from graphiti_core.utils.bulk_utils import add_nodes_and_edges_bulk

GROUP = "log-book"
NOW = datetime(2024, 5, 1, tzinfo=UTC)


class TopicEmbedder(EmbedderClient):
    async def create(self, input_data):
        return embed(" ".join(input_data))


class NoModel(LLMClient):
    async def _generate_response(self, *_, **__):
        raise AssertionError("no test may need a language model")


class ShortestFirst(CrossEncoderClient):
    async def rank(self, query, passages):
        return [(passage, 1 / len(passage)) for passage in sorted(passages, key=len)]


@pytest.fixture
def run():
    with asyncio.Runner() as runner:
        yield runner.run


@pytest.fixture
def graphiti(run, rows):
    """One episode that mentions Ada, who has a fact about each document."""
    login = [os.environ["NEO4J_" + name] for name in ["URI", "USERNAME", "PASSWORD"]]
    client = Graphiti(*login, llm_client=NoModel(None), embedder=TopicEmbedder(), cross_encoder=ShortestFirst())
    run(client.build_indices_and_constraints())
    rows("CALL db.awaitIndexes()")

    common = {"group_id": GROUP, "created_at": NOW}
    nodes = [EntityNode(uuid="ada", name="Ada", labels=["Person"], attributes={"born": 1815}, **common)]
    nodes += [EntityNode(uuid=title, name=title, labels=["Topic"], **common) for title in DOCUMENTS]
    facts = [
        EntityEdge(
            uuid="on " + title,
            source_node_uuid="ada",
            target_node_uuid=title,
            name="WROTE",
            fact=text,
            valid_at=NOW.replace(year=year),
            episodes=["episode"],
            **common,
        )
        for title, (text, year) in DOCUMENTS.items()
    ]
    source = {"source": EpisodeType.text, "source_description": "a diary", "content": "Ada wrote four notes"}
    episode = EpisodicNode(
        uuid="episode", name="Monday", valid_at=NOW, entity_edges=[f.uuid for f in facts], **source, **common
    )
    mention = EpisodicEdge(source_node_uuid="episode", target_node_uuid="ada", **common)
    run(add_nodes_and_edges_bulk(client.driver, [episode], [mention], nodes, facts, client.embedder))
    yield client
    run(client.close())


def uuids(items):
    return [item.uuid for item in items]


def test_indexes_are_built_concurrently(graphiti, rows):
    assert rows("SHOW FULLTEXT INDEXES YIELD name, entityType, state ORDER BY name") == [
        ["community_name", "NODE", "ONLINE"],
        ["edge_name_and_fact", "RELATIONSHIP", "ONLINE"],
        ["episode_content", "NODE", "ONLINE"],
        ["node_name_and_summary", "NODE", "ONLINE"],
    ]


def test_save_and_load(graphiti, run):
    ada = run(EntityNode.get_by_uuid(graphiti.driver, "ada"))
    assert (ada.name, sorted(ada.labels), ada.created_at) == ("Ada", ["Entity", "Person"], NOW)
    assert ada.attributes == {"born": 1815}
    ada.summary, ada.name_embedding = "A mathematician", embed("stars")
    run(ada.save(graphiti.driver))
    again = run(EntityNode.get_by_uuid(graphiti.driver, "ada"))
    run(again.load_name_embedding(graphiti.driver))
    assert (again.summary, again.name_embedding) == ("A mathematician", embed("stars"))
    [fact] = run(EntityEdge.get_between_nodes(graphiti.driver, "ada", "comet"))
    assert (fact.fact, fact.valid_at.year, fact.episodes) == (DOCUMENTS["comet"][0], 2020, ["episode"])
    assert uuids(run(graphiti.retrieve_episodes(NOW, group_ids=[GROUP]))) == ["episode"]
    assert run(graphiti.retrieve_episodes(NOW.replace(year=2023), group_ids=[GROUP])) == []


def test_search_facts(graphiti, run):
    def search(text, **options):
        return uuids(run(graphiti.search(text, **{"group_ids": [GROUP]} | options)))

    assert search("flour oven", num_results=1) == ["on bakery"]
    assert "on comet" in search("Halley (sails)?")
    assert search("flour oven", group_ids=["another"]) == []
    assert search("flour oven", center_node_uuid="ada")[0] == "on bakery"
    after = DateFilter(date=NOW.replace(year=1995), comparison_operator=ComparisonOperator.greater_than)
    assert search("ships sail", search_filter=SearchFilters(valid_at=[[after]]))[0] == "on galley"


def test_search_everything(graphiti, run):
    found = run(graphiti.search_("Ada", recipes.COMBINED_HYBRID_SEARCH_RRF, [GROUP]))
    assert (uuids(found.nodes)[0], uuids(found.episodes)) == ("ada", ["episode"])
    walked = run(graphiti.search_("stars", group_ids=[GROUP], bfs_origin_node_uuids=["ada"]))
    assert uuids(walked.edges) == ["on harbour", "on galley", "on comet", "on bakery"]


def test_delete(graphiti, run, rows):
    run(EntityEdge.delete_by_uuids(graphiti.driver, ["on bakery"]))
    assert "on bakery" not in uuids(run(graphiti.search("flour oven")))
    run(EntityNode.delete_by_uuids(graphiti.driver, ["comet"]))
    assert rows("MATCH (:Person)-[r:RELATES_TO]->() RETURN r.uuid ORDER BY r.uuid") == [["on galley"], ["on harbour"]]
    run(EntityNode.delete_by_group_id(graphiti.driver, GROUP, batch_size=2))
    assert rows("MATCH (n) RETURN count(n)") == [[0]]
