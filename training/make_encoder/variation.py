"""Varies examples, so that a sentence met again teaches something new."""

import random
import re
from collections.abc import Callable, Iterator
from dataclasses import replace

from .conventions import bits
from .examples import Example, exactly

NAME_TYPES = ("PER", "ORG", "LOC")
SWAP_SHARE = 0.3
EMOJI_SHARE = 0.4
CASINGS: list[tuple[float, Callable[[str], str]]] = [
    (0.05, str.lower),
    (0.015, str.upper),
    (0.02, lambda word: word[0].upper() + word[1:] if len(word) > 3 else word),
]
"""Chat, shouting and headlines, each with its share of the sentences."""


def names_in(example: Example) -> Iterator[tuple[str, int, int]]:
    """The type, start and end of each name whose type is certain."""
    tags = example.allowed.get("entities", [])
    for name in NAME_TYPES:
        first, later = bits(name, "B"), bits(name, "I")
        for start in (at for at, each in enumerate(tags) if each == first):
            end = start + 1
            while end < len(tags) and tags[end] == later:
                end += 1
            yield name, start, end


class Variation:
    def __init__(self, with_names: list[Example], seed: int) -> None:
        self.chance = random.Random(seed)
        found: dict[str, set[tuple[str, ...]]] = {name: set() for name in NAME_TYPES}
        for example in with_names:
            for name, start, end in names_in(example):
                found[name].add(tuple(example.words[start:end]))
        self.names = {name: sorted(each) for name, each in found.items()}

    def with_other_name(self, example: Example) -> Example:
        """The new name's parts of speech are left open."""
        places = list(names_in(example))
        if not places or self.chance.random() > SWAP_SHARE:
            return example
        name, start, end = self.chance.choice(places)
        like = [self.chance.choice(self.names[name]) for _ in range(4)]
        words = list(min(like, key=lambda each: abs(len(each) - (end - start))))
        if example.words[start].islower():
            words = [word.lower() for word in words]
        allowed = {}
        for task, tags in example.allowed.items():
            own = [f"{'I' if at else 'B'}-{name}" for at in range(len(words))]
            allowed[task] = [*tags[:start], *exactly(own, task), *tags[end:]]
        return Example([*example.words[:start], *words, *example.words[end:]], allowed)

    def with_emoji(self, word: str) -> str:
        """The corpora predate emoji."""
        is_chosen = re.fullmatch(r"[:;=]-?[)(DP]", word) and self.chance.random() < EMOJI_SHARE
        return chr(self.chance.randrange(0x1F600, 0x1F640)) if is_chosen else word

    def varied(self, example: Example) -> Example:
        if "upos" in example.allowed:
            example = self.with_other_name(example)
            example = replace(example, words=[self.with_emoji(word) for word in example.words])
        draw = self.chance.random()
        for share, change in CASINGS:
            if (draw := draw - share) < 0:
                return replace(example, words=[change(word) for word in example.words])
        return example
