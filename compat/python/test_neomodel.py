"""neomodel: its schema installer, models, relationships and query builder."""

import io
import os
from datetime import UTC, date, datetime

import neomodel as nm
import pytest
from corpus import DIMENSIONS, DOCUMENTS, embed
from neomodel import Q, db
from neomodel.semantic_filters import FulltextFilter, VectorFilter
from neomodel.sync_.match import Collect, Path


class Friendship(nm.StructuredRel):
    key = nm.StringProperty(unique_index=True)
    since = nm.IntegerProperty(index=True)


class Origin(nm.StructuredRel):
    pass


class Country(nm.StructuredNode):
    code = nm.StringProperty(unique_index=True, required=True)
    inhabitants = nm.RelationshipFrom("Person", "IS_FROM", model=Origin)


class Person(nm.StructuredNode):
    name = nm.StringProperty(unique_index=True, required=True)
    age = nm.IntegerProperty(index=True, default=0)
    born = nm.DateProperty()
    seen = nm.DateTimeNeo4jFormatProperty()
    tags = nm.ArrayProperty(nm.StringProperty())
    country = nm.RelationshipTo(Country, "IS_FROM", model=Origin, cardinality=nm.ZeroOrOne)
    friends = nm.Relationship("Person", "FRIEND", model=Friendship)


class Note(nm.StructuredNode):
    title = nm.StringProperty()
    text = nm.StringProperty(fulltext_index=nm.FulltextIndex(analyzer="english"))
    vector = nm.ArrayProperty(nm.FloatProperty(), vector_index=nm.VectorIndex(dimensions=DIMENSIONS))


def install():
    for model in [Country, Person, Note]:
        db.install_labels(model, stdout=io.StringIO())


@pytest.fixture(autouse=True)
def schema(rows):
    scheme, address = os.environ["NEO4J_URI"].split("://")
    db.set_connection(url=f"{scheme}://{os.environ['NEO4J_USERNAME']}:{os.environ['NEO4J_PASSWORD']}@{address}")
    install()
    rows("CALL db.awaitIndexes()")
    yield
    db.close_connection()


@pytest.fixture
def people():
    ann, bob, cy = Person.create({"name": "Ann", "age": 30}, {"name": "Bob", "age": 40}, {"name": "Cy", "age": 50})
    norway = Country(code="NO").save()
    ann.country.connect(norway)
    bob.country.connect(norway)
    ann.friends.connect(bob, {"key": "a-b", "since": 2001})
    cy.friends.connect(ann, {"key": "c-a", "since": 2020})
    return ann, bob, cy


def names(found):
    return [person.name for person in found]


def test_install_labels():
    install()  # what exists already is passed over by its error code
    assert sorted((c["type"], *c["labelsOrTypes"], *c["properties"]) for c in db.list_constraints()) == [
        ("RELATIONSHIP_UNIQUENESS", "FRIEND", "key"),
        ("UNIQUENESS", "Country", "code"),
        ("UNIQUENESS", "Person", "name"),
    ]
    indexes = db.list_indexes(exclude_token_lookup=True)
    assert sorted((i["type"], *i["properties"]) for i in indexes if not i["owningConstraint"]) == [
        ("FULLTEXT", "text"),
        ("RANGE", "age"),
        ("RANGE", "since"),
        ("VECTOR", "vector"),
    ]
    db.remove_all_labels(stdout=io.StringIO())
    assert (db.list_constraints(), db.list_indexes(exclude_token_lookup=True)) == ([], [])


def test_create_read_update_delete():
    seen = datetime(2024, 5, 1, 12, 30, tzinfo=UTC)
    jim = Person(name="Jim", age=3, born=date(2021, 2, 3), seen=seen, tags=["a", "b"]).save()
    jim.age = 4
    jim.save()
    found = Person.nodes.get(name="Jim")
    assert (found, found.age, found.born, found.seen, found.tags) == (jim, 4, date(2021, 2, 3), seen, ["a", "b"])
    found.tags = None
    found.save()
    jim.refresh()
    assert (jim.tags, jim.labels()) == (None, ["Person"])
    jim.delete()
    assert Person.nodes.get_or_none(name="Jim") is None


def test_uniqueness(people):
    _, bob, cy = people
    with pytest.raises(nm.UniqueProperty, match="already exists with label `Person` and property `name` = 'Ann'"):
        Person(name="Ann").save()
    with pytest.raises(nm.ConstraintValidationFailed, match="already exists with type `FRIEND`"):
        bob.friends.connect(cy, {"key": "a-b"})
    assert (len(Person.nodes), len(bob.friends)) == (3, 1)


def test_relationships(people):
    ann, bob, cy = people
    assert names(ann.friends.order_by("name")) == ["Bob", "Cy"]
    assert names(ann.friends.match(since__gt=2010)) == ["Cy"]
    friendship = bob.friends.relationship(ann)
    assert (friendship.since, friendship.start_node(), friendship.end_node()) == (2001, ann, bob)
    friendship.since = 2002
    friendship.save()
    assert ann.friends.relationship(bob).since == 2002

    sweden = Country(code="SE").save()
    with pytest.raises(nm.AttemptedCardinalityViolation):
        ann.country.connect(sweden)
    ann.country.reconnect(ann.country.single(), sweden)
    assert names(sweden.inhabitants) == ["Ann"]
    ann.friends.disconnect(cy)
    assert (ann.friends.is_connected(bob), ann.friends.is_connected(cy)) == (True, False)


def test_queries(people):
    assert names(Person.nodes.filter(age__gte=40).order_by("-age")) == ["Cy", "Bob"]
    assert names(Person.nodes.filter(Q(name__icontains="NN") | ~Q(age__lt=50)).order_by("name")) == ["Ann", "Cy"]
    assert names(Person.nodes.exclude(name__in=["Ann", "Cy"])) == ["Bob"]
    assert names(Person.nodes.order_by("name")[1:2]) == ["Bob"]
    assert names(Person.nodes.filter(country__exists=False)) == ["Cy"]
    assert sorted(row[0].name for row in Person.nodes.filter(country__code="NO").all()) == ["Ann", "Bob"]
    inhabitants = Path("inhabitants", include_nodes_in_return=False, include_rels_in_return=False)
    [[norway, found]] = Country.nodes.traverse(who=inhabitants).annotate(Collect("who")).all()
    assert (norway.code, sorted(names(found))) == ("NO", ["Ann", "Bob"])


def test_merging(people):
    Person.create_or_update({"name": "Ann", "age": 31}, {"name": "Di", "age": 60})
    assert [p.age for p in Person.get_or_create({"name": "Ann", "age": 99}, {"name": "Ed", "age": 7})] == [31, 7]
    assert names(Person.nodes.order_by("age")) == ["Ed", "Ann", "Bob", "Cy", "Di"]


def test_transactions():
    with db.transaction:
        Person(name="kept").save()
    with pytest.raises(nm.UniqueProperty), db.transaction:
        Person(name="undone").save()
        Person(name="kept").save()
    assert names(Person.nodes) == ["kept"]


def test_search():
    Note.create(*[{"title": title, "text": text, "vector": embed(text)} for title, (text, _) in DOCUMENTS.items()])
    near = VectorFilter(topk=2, vector_attribute_name="vector", candidate_vector=embed("ships at sea"))
    assert [note.title for note, _ in Note.nodes.filter(vector_filter=near).all()] == ["harbour", "galley"]
    stemmed = FulltextFilter(topk=5, fulltext_attribute_name="text", query_string="watching")
    assert [note.title for note, _ in Note.nodes.filter(fulltext_filter=stemmed).all()] == ["comet"]
