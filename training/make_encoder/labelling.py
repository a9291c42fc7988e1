"""The teacher's view of raw text, worked out once and kept in parts."""

import time
from collections.abc import Callable
from functools import cache, partial

import torch
from torch import Tensor

from .examples import Example
from .files import WORK, write_whole
from .raw_text import chosen_sentences
from .tagger import Tagger

TAUGHT_TASKS = ("upos", "xpos", "entities")
VIEWED_LAYERS = (5, 8)
VIEW_SIZE = 256
PART_SENTENCES = 2000


def joined(vectors: list[Tensor]) -> Tensor:
    return torch.cat([vectors[layer - 1] for layer in VIEWED_LAYERS], -1)


def viewer(teacher: Tagger, sample: list[list[str]]) -> Callable[[Tensor], Tensor]:
    """Maps the teacher's vectors to their main components, with the strong ones toned down."""
    vectors = joined(teacher.word_vectors(sample))
    centre, spread = vectors.mean(0), vectors.std(0)
    variances, directions = torch.linalg.eigh(((vectors - centre) / spread).T.cov())
    variances, directions = variances[-VIEW_SIZE:], directions[:, -VIEW_SIZE:]
    projection: Tensor = directions / variances**0.25 / variances.sqrt().mean().sqrt()
    return lambda rows: (rows - centre) / spread @ projection


def label(
    teacher: Tagger, view: Callable[[Tensor], Tensor], sentences: list[list[str]]
) -> dict[str, Tensor]:
    """For each task a row for each word, the sentences one after another."""
    rows: dict[str, dict[int, Tensor]] = {task: {} for task in (*TAUGHT_TASKS, "vectors")}
    for batch in teacher.by_length(sentences, 1024):
        pieces, vectors = teacher.read([sentences[at] for at in batch])
        found = {
            task: teacher.marginals(vectors[-1], pieces.is_word, task) for task in TAUGHT_TASKS
        }
        for task, table in (found | {"vectors": view(joined(vectors))}).items():
            for at, row in zip(batch, table.half(), strict=True):
                rows[task][at] = row[: len(sentences[at])]
    return {task: torch.cat([each[at] for at in sorted(each)]) for task, each in rows.items()}


def taught_examples(get_teacher: Callable[[], Tagger], course: int) -> list[Example]:
    """The teacher is asked for only if a part is missing."""
    sentences, folder = chosen_sentences(course), WORK / f"labels-{course}"

    @cache
    def labeller() -> Callable[[list[list[str]]], dict[str, Tensor]]:
        teacher = get_teacher()
        with torch.no_grad():
            return torch.no_grad()(
                partial(label, teacher, viewer(teacher, chosen_sentences(0)[:300]))
            )

    examples = []
    for start in range(0, len(sentences), PART_SENTENCES):
        part, path = sentences[start : start + PART_SENTENCES], folder / f"{start}.pt"
        if not path.exists():
            write_whole(path, partial(torch.save, labeller()(part)))
            print(
                f"{time.strftime('%X')} labelled {start + len(part)} of {len(sentences)}",
                flush=True,
            )
        lengths = [len(words) for words in part]
        tables = {task: table.split(lengths) for task, table in torch.load(path).items()}
        examples += [
            Example(words, taught={task: rows[at] for task, rows in tables.items()})
            for at, words in enumerate(part)
        ]
    return examples
