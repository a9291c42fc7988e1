"""The labelled corpora as examples for training, under one set of conventions."""

import re
from dataclasses import dataclass, field
from functools import cache

from torch import Tensor

from . import conventions
from .conventions import ENTITY_TAGS, Convention, allowed_tags
from .corpora import Tagged, read_entities, read_treebank

FEWNERD_HELD_OUT = 2000
"""The last sentences of Few-NERD's file: half to make choices on, half to report."""


@dataclass(frozen=True)
class Example:
    words: list[str]
    allowed: dict[str, list[int]] = field(default_factory=dict)
    """By task, the tags that each word may have, as a set of bits."""
    taught: dict[str, Tensor] = field(default_factory=dict)
    """By task, the teacher's marginals; under "vectors", its view of each word."""


@cache
def tag_sets() -> dict[str, list[str]]:
    """The tags of each task.

    Two are for users' own models: "kinds" are Few-NERD's 66 types, and "roles" are the treebanks'
    dependency relations, which show where a term begins and ends.
    """

    def tags_in(sentences: list[Tagged]) -> list[str]:
        return sorted({tag for sentence in sentences for tag in sentence.tags})

    kinds = {tag[2:] for tag in tags_in(read_entities("names/fewnerd.iob2")) if tag != "O"}
    return {
        "upos": tags_in(read_treebank("ewt/train.conllu", "upos")),
        "xpos": tags_in(read_treebank("ewt/train.conllu", "xpos")),
        "entities": ENTITY_TAGS,
        "kinds": ["O", *sorted(kinds)],
        "roles": tags_in(read_treebank("ewt/train.conllu", "roles")),
    }


def exactly(tags: list[str], task: str) -> list[int]:
    """A tag that the task does not have allows any."""
    known = tag_sets()[task]
    return [1 << known.index(tag) if tag in known else (1 << len(known)) - 1 for tag in tags]


def treebank(name: str) -> list[Example]:
    layers = {task: read_treebank(name, task) for task in ("upos", "xpos", "roles")}
    return [
        Example(each.words, {task: exactly(layer[at].tags, task) for task, layer in layers.items()})
        for at, each in enumerate(layers["upos"])
    ]


def ewt() -> list[Example]:
    """EWT's sentences, with UNER's names where both cut the sentence alike."""
    names = {tuple(each.words): each for each in read_entities("uner/train.iob2")}
    examples = treebank("ewt/train.conllu")
    for example in examples:
        if sentence := names.get(tuple(example.words)):
            example.allowed["entities"] = allowed_tags(sentence, conventions.UNER)
    return examples


def named(sentences: list[Tagged], convention: Convention) -> list[Example]:
    return [Example(each.words, {"entities": allowed_tags(each, convention)}) for each in sentences]


def fewnerd() -> list[Example]:
    sentences = read_entities("names/fewnerd.iob2")[:-FEWNERD_HELD_OUT]
    sentences += read_entities("names/fewnerd-recovered.iob2")
    examples = named(sentences, conventions.FEWNERD)
    for example, sentence in zip(examples, sentences, strict=True):
        example.allowed["kinds"] = exactly([tag[2:] or tag for tag in sentence.tags], "kinds")
    return examples


def with_names(name: str) -> list[Tagged]:
    return [each for each in read_entities(name) if set(each.tags) != {"O"}]


def without_handles(sentence: Tagged) -> Tagged:
    kept = [
        at
        for at, word in enumerate(sentence.words)
        if not re.match(r"[@#]|http", word) and (at == 0 or sentence.words[at - 1] not in "@#")
    ]
    return Tagged([sentence.words[at] for at in kept], [sentence.tags[at] for at in kept])


def tweets(name: str, convention: Convention) -> list[Example]:
    sentences = [without_handles(each) for each in read_entities(name)]
    return named([each for each in sentences if set(each.tags) - {"O"}], convention)


@cache
def labelled_corpora() -> dict[str, list[Example]]:
    return {
        "ewt": ewt(),
        "gum": treebank("gum/train.conllu"),
        "fewnerd": fewnerd(),
        "redocred": named(read_entities("names/redocred-dev.iob2"), conventions.REDOCRED),
        "masc": named(with_names("names/masc.iob2"), conventions.MASC),
        "wikigold": named(read_entities("ner-extra/wikigold.conll"), conventions.WIKIGOLD),
        "wnut": tweets("ner-extra/wnut17-train.conll", conventions.WNUT),
        "btc": [
            example
            for part in "abegh"
            for example in tweets(f"ner-extra/btc-{part}.conll", conventions.BTC)
        ],
    }
