"""An encoder with a head for each task."""

import random
from collections.abc import Iterable, Iterator

import torch
from torch import Tensor, nn

from .chain import Chain
from .examples import Example, tag_sets
from .network import Encoder
from .pieces import Cutter, Pieces

TASK_WEIGHTS = {"upos": 0.7, "xpos": 0.7, "entities": 1.5, "kinds": 0.7, "roles": 0.25}
HAS_BFLOAT16 = torch.cpu._is_avx512_bf16_supported()


def stacked(rows: list[Tensor], length: int) -> Tensor:
    table = torch.zeros(len(rows), length, rows[0].shape[1])
    for at, row in enumerate(rows):
        table[at, : len(row)] = row
    return table


def unpacked(sets: list[int], size: int) -> Tensor:
    """Sets of bits as rows of 0 and 1."""
    packed = bytearray(b"".join(each.to_bytes(16, "little") for each in sets))
    octets = torch.frombuffer(packed, dtype=torch.uint8).view(len(sets), 16, 1)
    return (octets >> torch.arange(8) & 1).flatten(1)[:, :size]


class Tagger(nn.Module):
    def __init__(self, pretrained: str, depth: int, tasks: Iterable[str]) -> None:
        super().__init__()
        self.cutter = Cutter(pretrained)
        self.encoder = Encoder(pretrained, depth)
        self.heads = {task: Chain(self.encoder.width, tag_sets()[task]) for task in tasks}
        self.chains = nn.ModuleDict(self.heads)

    def read(self, sentences: list[list[str]], dropout: float = 0) -> tuple[Pieces, list[Tensor]]:
        pieces = self.cutter.cut(sentences)
        with torch.autocast("cpu", torch.bfloat16, HAS_BFLOAT16):
            return pieces, self.encoder.forward(pieces, dropout)

    def tag_loss(self, batch: list[Example], vectors: Tensor, is_word: Tensor) -> Tensor:
        loss, length = torch.zeros(()), is_word.shape[1]
        for task, head in self.heads.items():
            if rows := [at for at, each in enumerate(batch) if task in each.allowed]:
                sets = [unpacked(batch[at].allowed[task], len(head.bias)) for at in rows]
                allowed = stacked(sets, length) > 0
                part = head.path_loss(head.scores(vectors[rows]), is_word[rows], allowed)
                loss = loss + TASK_WEIGHTS[task] * part
            if rows := [at for at, each in enumerate(batch) if task in each.taught]:
                taught = stacked([batch[at].taught[task] for at in rows], length)
                # Half precision leaves sums a little off 1, which would push all scores one way.
                taught = taught / taught.sum(-1, keepdim=True).clamp(min=1e-6)
                part = head.taught_loss(head.scores(vectors[rows]), is_word[rows], taught)
                loss = loss + TASK_WEIGHTS[task] * part
        return loss

    def loss(self, batch: list[Example], dropout: float) -> Tensor:
        pieces, vectors = self.read([each.words for each in batch], dropout)
        return self.tag_loss(batch, vectors[-1], pieces.is_word)

    def marginals(self, vectors: Tensor, is_word: Tensor, task: str) -> Tensor:
        head = self.heads[task]
        return head.expected(head.scores(vectors), is_word)[0]

    def word_vectors(self, sentences: list[list[str]]) -> list[Tensor]:
        """For each layer, the vectors of all the words, in no particular order."""
        batches = self.by_length(sentences, 1024)
        reads = [self.read([sentences[at] for at in batch]) for batch in batches]
        return [
            torch.cat([vectors[layer][pieces.is_word] for pieces, vectors in reads])
            for layer in range(len(self.encoder.layers))
        ]

    def by_length(self, sentences: list[list[str]], size: int) -> Iterator[list[int]]:
        """Places of sentences of like length, about `size` pieces at a time."""
        lengths = [self.cutter.length(words) for words in sentences]
        batch: list[int] = []
        for at in sorted(range(len(sentences)), key=lengths.__getitem__):
            if batch and (len(batch) + 1) * lengths[at] > size:
                yield batch
                batch = []
            batch.append(at)
        if batch:
            yield batch

    def batches(self, examples: list[Example], size: int, seed: int) -> list[list[Example]]:
        chance = random.Random(seed)
        mixed = chance.sample(examples, len(examples))
        places = list(self.by_length([each.words for each in mixed], size))
        chance.shuffle(places)
        return [[mixed[at] for at in batch] for batch in places]
