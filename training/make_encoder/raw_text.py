"""Chooses the sentences of raw text that the teacher labels."""

import random
import subprocess
from collections import Counter

from .files import PROJECT, WORK

WORDS = {
    "news-wikinews": (90_000, 110_000),
    "news-globalvoices": (35_000, 40_000),
    "news-voa": (45_000, 90_000),
    "news-us-congress": (28_000, 35_000),
    "wiki-": (25_000, 160_000),
    "tech-": (45_000, 110_000),
    "conv-stackexchange": (36_000, 100_000),
    "conv-dolly": (45_000, 80_000),
    "conv-sgd": (8_000, 12_000),
    "conv-snips": (6_000, 10_000),
    "conv-recipes": (3_000, 3_000),
    "sci-": (35_000, 110_000),
    "essay-": (15_000, 45_000),
    "fic-": (10_000, 10_000),
    "law-": (4_000, 5_000),
}
"""How much each course takes of the collections whose names begin so."""
LONGEST_SENTENCE = 60
OFTEN = 2
ANY_SHARE = 0.25
"""The share that is taken at random, so that ordinary sentences are not missing."""


def sentences_of(prefix: str) -> list[list[str]]:
    folder = WORK / "text"
    if not folder.exists():
        partial = WORK / "partial-text"
        command = ["npx", "tsx", "scripts/models/cut-text.ts", str(partial)]
        subprocess.run(command, cwd=PROJECT, check=True)
        partial.rename(folder)
    files = sorted(folder.glob(f"{prefix}*.tsv"))
    lines = dict.fromkeys(line for file in files for line in file.read_text("utf-8").split("\n"))
    return [line.split("\t") for line in lines if line and line.count("\t") < LONGEST_SENTENCE]


def chosen_sentences(course: int) -> list[list[str]]:
    """Favours sentences that bring, for their length, many capitalised words not yet met often.

    None is among those of an earlier course.
    """
    chance, met = random.Random(1), Counter[str]()
    waiting = {prefix: sentences_of(prefix) for prefix in WORDS}
    for turn in range(course + 1):
        chosen = list[list[str]]()
        for prefix, quotas in WORDS.items():
            chance.shuffle(waiting[prefix])
            taken, waiting[prefix] = parted(waiting[prefix], quotas[turn], met)
            chosen += taken
        chance.shuffle(chosen)
    return chosen


def parted(
    waiting: list[list[str]], quota: int, met: Counter[str]
) -> tuple[list[list[str]], list[list[str]]]:
    """The sentences to take and the rest. Adds the capitalised words of the first to `met`."""
    chosen, taken = list[list[str]](), 0
    for least, share in ((0.0, ANY_SHARE), (0.1, 1), (0.05, 1), (0.001, 1), (0.0, 1)):
        passed = []
        for words in waiting:
            capitals = {word for word in words[1:] if not word.islower() and word.isalpha()}
            fresh = sum(met[word] < OFTEN for word in capitals)
            if taken < share * quota and fresh >= least * len(words):
                met.update(capitals)
                chosen.append(words)
                taken += len(words)
            else:
                passed.append(words)
        waiting = passed
    return chosen, waiting
