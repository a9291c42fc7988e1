"""Words to the pieces and case classes that a network reads, as src/encoder/ makes them."""

from dataclasses import dataclass

import torch
from huggingface_hub import hf_hub_download
from tokenizers import Tokenizer
from torch import Tensor

FIRST_PIECES, LAST_PIECES = 5, 3
"""Of a longer word, such as an address, only these are read."""
NO_LETTERS, LOWER, CAPITALISED, UPPER, MIXED = CASE_CLASSES = range(5)


def case_class(word: str) -> int:
    capitals = [letter.isupper() for letter in word if letter.isupper() or letter.islower()]
    if not capitals:
        return NO_LETTERS
    if not any(capitals):
        return LOWER
    if not any(capitals[1:]):
        return CAPITALISED
    return UPPER if all(capitals) else MIXED


@dataclass(frozen=True)
class Pieces:
    """Sentences, padded to one length."""

    ids: Tensor
    cases: Tensor
    is_piece: Tensor
    first: Tensor
    """For each word, the place of its first piece."""
    last: Tensor
    is_word: Tensor


def padded(rows: list[list[int]], length: int) -> Tensor:
    return torch.tensor([row + [0] * (length - len(row)) for row in rows])


def within(lengths: list[int], length: int) -> Tensor:
    return torch.arange(length) < torch.tensor(lengths)[:, None]


class Cutter:
    def __init__(self, pretrained: str) -> None:
        self.tokenizer = Tokenizer.from_file(hf_hub_download(pretrained, "tokenizer.json"))
        self.tokenizer.no_padding()
        self.tokenizer.no_truncation()
        self.marks_spaces = self.tokenizer.token_to_id("<s>") is not None
        marks = ("<s>", "</s>", "<unk>") if self.marks_spaces else ("[CLS]", "[SEP]", "[UNK]")
        self.start, self.end, self.unknown = (self.id_of(mark) for mark in marks)
        self.known: dict[str, list[int]] = {}

    def id_of(self, piece: str) -> int:
        return int(self.tokenizer.token_to_id(piece) or 0)

    def all_pieces(self, word: str) -> list[int]:
        text = f" {word}" if self.marks_spaces else word
        return list(self.tokenizer.encode(text, add_special_tokens=False).ids)

    def pieces(self, word: str) -> list[int]:
        if word not in self.known:
            ids = self.all_pieces(word) or [self.unknown]
            del ids[FIRST_PIECES:-LAST_PIECES]
            self.known[word] = ids
        return self.known[word]

    def length(self, words: list[str]) -> int:
        return 2 + sum(len(self.pieces(word)) for word in words)

    def cut(self, sentences: list[list[str]]) -> Pieces:
        ids = [[self.start] for _ in sentences]
        cases = [[NO_LETTERS] for _ in sentences]
        first: list[list[int]] = [[] for _ in sentences]
        last: list[list[int]] = [[] for _ in sentences]
        for row, words in enumerate(sentences):
            for word in words:
                first[row].append(len(ids[row]))
                ids[row] += self.pieces(word)
                cases[row] += [case_class(word)] * len(self.pieces(word))
                last[row].append(len(ids[row]) - 1)
            ids[row].append(self.end)
        piece_counts, word_counts = [len(row) for row in ids], [len(row) for row in first]
        most_pieces, most_words = max(piece_counts), max(word_counts)
        return Pieces(
            padded(ids, most_pieces),
            padded(cases, most_pieces),
            within(piece_counts, most_pieces),
            padded(first, most_words),
            padded(last, most_words),
            within(word_counts, most_words),
        )
