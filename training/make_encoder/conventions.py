"""Which tags of `en-entities` each corpus's labels allow.

A corpus that does not label dates says nothing about them, so its `O` also allows DATE. Training
sums over all paths of allowed tags. "O" among a label's types means that it may be no entity.
"""

import re
from collections import Counter
from dataclasses import dataclass
from functools import cache

from .corpora import Span, Tagged, read_treebank, spans_of

TYPES = ["PER", "ORG", "LOC", "PRODUCT", "WORK", "EVENT", "DATE", "AMOUNT"]
ENTITY_TAGS = ["O", *(f"{position}-{name}" for name in TYPES for position in "BI")]
THINGS = "PRODUCT WORK EVENT"
ANYTHING = " ".join(["O", *TYPES])


@dataclass(frozen=True)
class Convention:
    types: dict[str, str]
    """A label, or its part before the hyphen, to the types that it may be."""
    unlabelled: str
    """The types that the corpus leaves as `O`."""
    is_reference: bool = False
    """Its spans are taken as they stand."""
    misses_names: bool = False


NAMES = {"PER": "PER", "ORG": "ORG", "LOC": "LOC"}
UNER = Convention(NAMES, f"{THINGS} DATE AMOUNT", is_reference=True)
WIKIGOLD = Convention({**NAMES, "MISC": f"O {THINGS}"}, "DATE AMOUNT")
BTC = Convention(NAMES, f"{THINGS} DATE AMOUNT")
REDOCRED = Convention({**NAMES, "MISC": f"O {THINGS}", "TIME": "DATE", "NUM": "AMOUNT"}, "")
WNUT = Convention(
    {
        "person": "PER",
        "location": "LOC",
        "corporation": "ORG",
        "group": "ORG",
        "product": "PRODUCT",
        "creative-work": "WORK",
    },
    "EVENT DATE AMOUNT",
    misses_names=True,
)
MASC = Convention(
    {"Person": "PER", "Location": "LOC", "Organization": "ORG", "Date": "DATE"},
    f"{THINGS} AMOUNT",
    misses_names=True,
)
FEWNERD = Convention(
    {
        "person": "PER",
        "location": "LOC",
        "organization": "ORG",
        "organization-religion": "O ORG",
        "organization-sportsleague": "ORG EVENT",
        "building": "LOC ORG",
        "building-airport": "LOC",
        "building-sportsfacility": "LOC",
        "product": "PRODUCT",
        "product-food": "O PRODUCT",
        "art": "WORK",
        "event": "EVENT",
        "other": "O",
        "other-astronomything": "O LOC",
        "other-award": "O EVENT",
        "other-currency": "O AMOUNT",
        "other-god": "O PER",
        "other-law": "O WORK",
    },
    "DATE AMOUNT",
)


@cache
def proper_adjectives() -> frozenset[str]:
    """Words such as "Belgian", which some corpora call places and UNER does not."""
    seen: Counter[str] = Counter()
    for name in ("ewt/train.conllu", "gum/train.conllu"):
        for sentence in read_treebank(name, "upos"):
            for word, tag in zip(sentence.words[1:], sentence.tags[1:], strict=True):
                if re.fullmatch(r"[A-Z][a-z]+(an|ish|ese|i|ch|ic|ss|ek|ab|et|sh)", word):
                    seen[word] += 1 if tag == "ADJ" else -1
    return frozenset(word for word, count in seen.items() if count > 0)


def bits(types: str, positions: str) -> int:
    """A set of tags, with a bit for each."""
    tags = {name if name == "O" else f"{at}-{name}" for name in types.split() for at in positions}
    return sum(1 << ENTITY_TAGS.index(tag) for tag in tags)


def types_of(span: Span, words: list[str], convention: Convention) -> str:
    types = convention.types.get(span.type) or convention.types[span.type.split("-")[0]]
    if convention.is_reference or types in ("DATE", "AMOUNT"):
        return types
    last = words[span.end - 1]
    if types in ("LOC", "ORG"):
        if last.removesuffix("s") in proper_adjectives() or last in proper_adjectives():
            return "O" if span.end - span.start == 1 or types == "LOC" else "O ORG"
        if re.search(r"(ians?|ese|ish)$|-[a-z]+$", last):
            return f"O {types}"
    is_common_noun = all(word.islower() for word in words[span.start : span.end])
    return f"O {types}" if is_common_noun and convention is FEWNERD else types


def allowed_tags(sentence: Tagged, convention: Convention) -> list[int]:
    words = sentence.words
    outside = bits(f"O {convention.unlabelled}", "BI")
    allowed = [
        bits(ANYTHING, "BI") if convention.misses_names and at and word[0].isupper() else outside
        for at, word in enumerate(words)
    ]
    for span in spans_of(sentence.tags):
        types = types_of(span, words, convention)
        start, end = span.start, span.end
        if not convention.is_reference and end - start > 1:
            if words[start] == "the" or (words[start] == "The" and start == 0 and types != "WORK"):
                allowed[start] = bits("O", "B")
                start += 1
            if words[end - 1] in ("'s", "\u2019s") and end - start > 1:
                allowed[end - 1] = bits(f"O {types}", "I")
                end -= 1
        is_vague = "O" in types.split()
        for at in range(start, end):
            position = "BI" if is_vague else "B" if at == start else "I"
            allowed[at] = bits(types, position) | (outside if is_vague and types != "O" else 0)
    return allowed
