"""Fine-tunes the large model that labels raw text for the bundled one."""

import random
import re

import torch

from .examples import Example, labelled_corpora
from .fit import Run, fit
from .tagger import Tagger

PRETRAINED = "FacebookAI/roberta-base"
LAYERS = 10
"""Of twelve. The last two serve mostly to guess masked words."""
FROZEN_LAYERS = 4
TASKS = ("upos", "xpos", "entities", "kinds")
WORDS = {
    "fewnerd": 56_000,
    "redocred": 26_000,
    "wikigold": 16_000,
    "masc": 10_000,
    "wnut": 8_000,
    "btc": 8_000,
}
PLAIN_WORDS = 30_000
"""Of EWT's sentences that have no name and no capital."""


def sample(examples: list[Example], words: int, chance: random.Random) -> list[Example]:
    """About so many words, with no sentence twice before all have come once."""
    count = round(words * len(examples) / sum(len(each.words) for each in examples))
    return examples * (count // len(examples)) + chance.sample(examples, count % len(examples))


def has_capital(example: Example) -> bool:
    return any(word[0].isupper() and word != "I" for word in example.words[1:])


def has_name(example: Example) -> bool:
    return any(tags & 1 == 0 for tags in example.allowed.get("entities", []))


def rate_of(name: str) -> float:
    if name.startswith("chains."):
        return 5e-3 if name.endswith("transitions") else 1e-3
    layer = re.match(r"encoder\.stack\.(\d+)", name)
    return (
        1e-4 * 0.92 ** (LAYERS - 1 - int(layer[1]))
        if layer and int(layer[1]) >= FROZEN_LAYERS
        else 0
    )


def trained_teacher() -> Tagger:
    """EWT's names come most often late, since their conventions should win."""
    torch.manual_seed(1)
    teacher = Tagger(PRETRAINED, LAYERS, TASKS)
    chance, corpora = random.Random(1), labelled_corpora()
    others = [
        each for name, words in WORDS.items() for each in sample(corpora[name], words, chance)
    ]
    chance.shuffle(others)
    ewt, cut = corpora["ewt"], 2 * len(others) // 3
    names = [each for each in ewt if has_name(each)]
    capitals = [each for each in ewt if has_capital(each) or has_name(each)]
    plain = [each for each in ewt if not has_capital(each) and not has_name(each)]
    plain = sample(plain, PLAIN_WORDS, chance)
    batches = [
        *teacher.batches(others[:cut] + names[::2] + plain[::2], 384, seed=1),
        *teacher.batches(others[cut:] + capitals + plain[1::2], 384, seed=2),
    ]
    fit(teacher, Run("teacher", batches, rate_of, dropout=0.05))
    return teacher
