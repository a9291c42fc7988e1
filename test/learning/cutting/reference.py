"""Writes `udeval.json`: random cuts of one text, and what the CoNLL 2018 script says of each pair.

It needs `udtools`. A token is its text, and then its words with their tags.
"""

import json
import random
from io import StringIO
from pathlib import Path

from udtools import udeval

TEXT = "abcdefghij"


def cut():
    bounds = [0, *sorted(random.sample(range(1, len(TEXT)), random.randint(2, 6))), len(TEXT)]
    sentences = [[]]
    for start, end in zip(bounds, bounds[1:], strict=False):
        text = TEXT[start:end]
        forms = [text]
        if random.random() < 0.4:
            forms = [random.choice([*text, text[:2], "x"]) for _ in range(random.randint(2, 3))]
        if sentences[-1] and random.random() < 0.2:
            sentences.append([])
        sentences[-1].append(" ".join([text, *(f"{f}/{random.choice('NV')}" for f in forms)]))
    return sentences


def loaded(sentences):
    lines = []
    for tokens in sentences:
        count = 0
        for text, *words in map(str.split, tokens):
            if len(words) > 1:
                lines.append(f"{count + 1}-{count + len(words)}\t{text}" + "\t_" * 8)
            for form, tag in (word.split("/") for word in words):
                count += 1
                lines.append(f"{count}\t{form}\t_\t{tag}\t_\t_\t{int(count > 1)}\t_\t_\t_")
        lines.append("")
    return udeval.load_conllu(StringIO("\n".join(lines) + "\n"), "", {})


random.seed(1)
cases = []
for _ in range(60):
    gold, found = cut(), cut()
    scores = udeval.evaluate(loaded(gold), loaded(found))
    f1 = [round(scores[name].f1, 6) for name in ("Tokens", "Words", "Sentences", "UPOS")]
    sides = [" | ".join(", ".join(tokens) for tokens in side) for side in (gold, found)]
    cases.append([*sides, " ".join(map(str, f1))])
Path(__file__).with_name("udeval.json").write_text(json.dumps(cases, indent=2) + "\n")
