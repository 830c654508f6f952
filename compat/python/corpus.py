"""A few documents, and an embedder that needs no model: a text's vector counts the words of each topic."""

import math
import re

TOPICS = [
    {"ship", "ships", "sail", "sails", "harbour", "sea"},
    {"bread", "oven", "flour", "bakes"},
    {"star", "stars", "comet", "telescope"},
]
DIMENSIONS = len(TOPICS) + 1

# Title: text and year. Only a keyword search can tell that "Halley" means the last one.
DOCUMENTS = {
    "harbour": ("Ships sail from the harbour", 1990),
    "galley": ("The ship at sea carries bread", 2000),
    "bakery": ("She bakes bread with flour in an oven", 2010),
    "comet": ("Halley watched a comet by telescope", 2020),
}


def embed(text: str) -> list[float]:
    """The last component is constant, because a vector of zeros has no cosine."""
    words = re.findall(r"\w+", text.lower())
    return [float(sum(word in topic for word in words)) for topic in TOPICS] + [0.5]


def score(query: str, title: str) -> float:
    """The score that a cosine index gives a document."""
    a, b = embed(query), embed(DOCUMENTS[title][0])
    cosine = sum(x * y for x, y in zip(a, b, strict=True)) / (math.hypot(*a) * math.hypot(*b))
    return (1 + cosine) / 2
