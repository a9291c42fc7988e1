"""Scores on the development splits, to watch a run. Reported figures come from the product."""

import torch

from .corpora import Tagged, read_entities, read_treebank, spans_of
from .examples import tag_sets
from .tagger import Tagger

NAME_TYPES = {
    **{name: name for name in ("PER", "ORG", "LOC")},
    **{"Person": "PER", "Organization": "ORG", "Location": "LOC", "Facility": "LOC"},
}
LONGEST_SENTENCE = 150
"""Longer ones may not fit the network, and only the product reads them in windows."""


@torch.no_grad()
def likeliest_tags(tagger: Tagger, sentences: list[Tagged]) -> dict[str, list[list[str]]]:
    found: dict[str, list[list[str]]] = {
        task: [[] for _ in sentences] for task in ("upos", "xpos", "entities")
    }
    words = [each.words for each in sentences]
    for batch in tagger.by_length(words, 1024):
        pieces, vectors = tagger.read([words[at] for at in batch])
        for task, tags in found.items():
            best = tagger.marginals(vectors[-1], pieces.is_word, task).argmax(-1)
            for at, row in zip(batch, best.tolist(), strict=True):
                tags[at] = [tag_sets()[task][tag] for tag in row[: len(words[at])]]
    return found


def accuracy(gold: list[Tagged], found: list[list[str]]) -> float:
    pairs = zip(gold, found, strict=True)
    right = [a == b for each, tags in pairs for a, b in zip(each.tags, tags, strict=True)]
    return 100 * sum(right) / len(right)


def name_f1(gold: list[Tagged], found: list[list[str]], types: str) -> float:
    def names(sentences: list[list[str]]) -> set[tuple[int, int, int, str]]:
        return {
            (at, span.start, span.end, NAME_TYPES[span.type])
            for at, tags in enumerate(sentences)
            for span in spans_of(tags)
            if NAME_TYPES.get(span.type) in types.split()
        }

    expected, given = names([each.tags for each in gold]), names(found)
    return 200 * len(expected & given) / (len(expected) + len(given))


def development_scores(tagger: Tagger, every: int = 1) -> str:
    upos, xpos = (read_treebank("ewt/dev.conllu", layer)[::every] for layer in ("upos", "xpos"))
    uner, news = (read_entities(f"{name}/dev.iob2")[::every] for name in ("uner", "news"))
    news = [each for each in news if len(each.words) <= LONGEST_SENTENCE]
    on_ewt = likeliest_tags(tagger, upos)
    on_uner = likeliest_tags(tagger, uner)["entities"]
    on_news = likeliest_tags(tagger, news)["entities"]
    scores = {
        "UPOS": accuracy(upos, on_ewt["upos"]),
        "XPOS": accuracy(xpos, on_ewt["xpos"]),
        "UNER": name_f1(uner, on_uner, "PER ORG LOC"),
        "its ORG": name_f1(uner, on_uner, "ORG"),
        "news": name_f1(news, on_news, "PER ORG LOC"),
        "news ORG": name_f1(news, on_news, "ORG"),
    }
    return ", ".join(f"{name} {score:.2f}" for name, score in scores.items())
