"""Reads the labelled corpora as they are."""

from collections.abc import Iterator
from dataclasses import dataclass

from .files import DATA


@dataclass(frozen=True)
class Tagged:
    words: list[str]
    tags: list[str]


@dataclass(frozen=True)
class Span:
    start: int
    end: int
    type: str


def rows_by_sentence(name: str) -> Iterator[list[list[str]]]:
    rows: list[list[str]] = []
    for line in [*(DATA / name).read_text(encoding="utf-8").split("\n"), ""]:
        if not line.strip() or line.startswith("-DOCSTART-"):
            if rows:
                yield rows
            rows = []
        elif not line.startswith("# "):
            rows.append(line.split("\t") if "\t" in line else line.split(" "))


def read_entities(name: str) -> list[Tagged]:
    """A file whose last two columns are the word and its tag."""
    sentences = ([row for row in rows if row[-2].strip()] for rows in rows_by_sentence(name))
    return [
        Tagged([row[-2] for row in rows], [row[-1].strip() for row in rows])
        for rows in sentences
        if rows
    ]


def read_treebank(name: str, layer: str) -> list[Tagged]:
    column = {"upos": 3, "xpos": 4, "roles": 7}[layer]
    sentences = ([row for row in rows if row[0].isdigit()] for rows in rows_by_sentence(name))

    def tag_of(row: list[str]) -> str:
        if layer == "roles":
            return row[column].split(":")[0]
        return as_in_ewt(row[1], row[column]) if name.startswith("gum/") else row[column]

    return [Tagged([row[1] for row in rows], [tag_of(row) for row in rows]) for rows in sentences]


def as_in_ewt(word: str, tag: str) -> str:
    """GUM differs from EWT on dashes, semicolons and ellipses, and on "United" in names."""
    if tag == ":" and word != ":":
        return ","
    return "ADJ" if word == "United" and tag == "VERB" else tag


def spans_of(tags: list[str]) -> list[Span]:
    """Reads IOB1 and IOB2 alike."""
    spans: list[Span] = []
    for at, tag in enumerate(tags):
        if tag == "O":
            continue
        if tag[0] == "I" and spans and spans[-1].end == at and spans[-1].type == tag[2:]:
            spans[-1] = Span(spans[-1].start, at + 1, tag[2:])
        else:
            spans.append(Span(at, at + 1, tag[2:]))
    return spans
