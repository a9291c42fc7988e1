"""Trains the bundled encoder on the labelled corpora and on the teacher's view of raw text."""

import random

import torch
from torch import Tensor, nn

from .examples import Example, labelled_corpora
from .fit import Run, fit
from .labelling import VIEW_SIZE
from .tagger import TASK_WEIGHTS, Tagger, stacked
from .thinning import thin
from .variation import Variation

PRETRAINED = "sentence-transformers/all-MiniLM-L6-v2"
UNITS = (640, 768, 768, 960, 1024, 832)
"""Of 1,536 in each layer. Multiples of 16, for the kernels."""
IMITATING_LAYERS = (4, 6)
IMITATION_WEIGHT = 1.5
PASSES = {
    "taught": (2.0, 2.5),
    "taught earlier": (0, 1.0),
    "ewt": (4.5, 5.0),
    "gum": (2.0, 2.5),
    "fewnerd": (0.75, 1.5),
    "redocred": (1.3, 1.3),
    "masc": (0.8, 0.8),
    "wikigold": (1.5, 1.5),
    "wnut": (1.0, 1.0),
    "btc": (0.6, 0.8),
}
"""In each course."""
COURSES = 2
KEPT_SHARE = 0.25
"""A later course ends on a blend with the weights that it began with (Wortsman et al. 2022)."""
ROUNDS = 6
BATCH_PIECES = 768


class Student(Tagger):
    """Learns the teacher's vectors as well as its tags, which tells it far more about each word."""

    def __init__(self) -> None:
        super().__init__(PRETRAINED, len(UNITS), TASK_WEIGHTS)
        self.imitation = nn.Linear(len(IMITATING_LAYERS) * self.encoder.width, VIEW_SIZE)

    def loss(self, batch: list[Example], dropout: float) -> Tensor:
        pieces, vectors = self.read([each.words for each in batch], dropout)
        loss = self.tag_loss(batch, vectors[-1], pieces.is_word)
        if rows := [at for at, each in enumerate(batch) if each.taught]:
            is_word = pieces.is_word[rows]
            wanted = stacked([batch[at].taught["vectors"] for at in rows], is_word.shape[1])
            own = torch.cat([vectors[layer - 1][rows] for layer in IMITATING_LAYERS], -1)
            errors = (self.imitation(own) - wanted).square().mean(-1)
            loss = loss + IMITATION_WEIGHT * errors[is_word].sum()
        return loss


def rate_of(name: str) -> float:
    if name == "encoder.words":
        return 0
    if name.endswith("transitions"):
        return 4e-3
    return 1e-3 if name.startswith(("chains.", "imitation.", "encoder.cases")) else 3e-4


def rounds(corpora: dict[str, list[Example]], course: int) -> list[list[Example]]:
    """Each has an equal part of each corpus's passes, so that repeats lie far apart."""
    chance, parts = random.Random(course + 1), [list[Example]() for _ in range(ROUNDS)]
    for name, by_course in PASSES.items():
        passes = by_course[course]
        examples, count = corpora[name], round(passes * len(corpora[name]))
        row = [
            each for _ in range(int(passes) + 1) for each in chance.sample(examples, len(examples))
        ]
        for at, part in enumerate(parts):
            part += row[at * count // ROUNDS : (at + 1) * count // ROUNDS]
    return parts


def untrained_student(sample: list[list[str]]) -> Student:
    torch.manual_seed(1)
    student = Student()
    thin(student, sample, UNITS)
    return student


def take_course(student: Student, taught: list[list[Example]]) -> None:
    """`taught` has the teacher's examples for each course up to this one."""
    course, earlier = len(taught) - 1, [each for lot in taught[:-1] for each in lot]
    corpora = labelled_corpora() | {"taught": taught[-1], "taught earlier": earlier}
    variation = Variation(corpora["ewt"] + corpora["fewnerd"] + corpora["wnut"], seed=course + 1)
    batches = [
        batch
        for seed, part in enumerate(rounds(corpora, course), course * ROUNDS)
        for batch in student.batches([variation.varied(each) for each in part], BATCH_PIECES, seed)
    ]
    began_with = [each.detach().clone() for each in student.parameters()]
    fit(student, Run(f"student-{course}", batches, rate_of, dropout=0.05))
    if course > 0:
        for weights, old in zip(student.parameters(), began_with, strict=True):
            weights.detach().lerp_(old, KEPT_SHARE)
