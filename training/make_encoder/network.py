"""A BERT encoder with a case embedding. Written out, so that its layers can be made thinner."""

from collections.abc import Callable

import torch
from huggingface_hub import hf_hub_download
from safetensors.torch import load_file
from torch import Tensor, nn
from torch.nn import functional

from .pieces import CASE_CLASSES, Pieces

ATTENTION_HEADS = 12
ROW_MULTIPLE = 32
"""The matrix library keeps a routine for each shape that it has met, so shapes are kept few."""


class Affine(nn.Module):
    def __init__(self, weights: dict[str, Tensor], *names: str) -> None:
        super().__init__()
        self.weight = nn.Parameter(torch.cat([weights[f"{name}.weight"] for name in names]))
        self.bias = nn.Parameter(torch.cat([weights[f"{name}.bias"] for name in names]))

    def project(self, rows: Tensor) -> Tensor:
        return functional.linear(rows, self.weight, self.bias)

    def normalise(self, rows: Tensor, epsilon: float) -> Tensor:
        return functional.layer_norm(rows, self.weight.shape, self.weight, self.bias, epsilon)


def dropped(rows: Tensor, rate: float) -> Tensor:
    """Dropout from a table of masks: on a CPU, drawing each number costs a fifth of a step."""
    if rate == 0:
        return rows
    masks = (torch.rand(32, rows.shape[1]) >= rate).to(rows.dtype) / (1 - rate)
    return rows * masks[torch.randint(32, (len(rows),))]


class Layer(nn.Module):
    def __init__(self, weights: dict[str, Tensor], prefix: str, epsilon: float) -> None:
        super().__init__()
        parts = (f"{prefix}.attention.self.{part}" for part in ("query", "key", "value"))
        self.query_key_value = Affine(weights, *parts)
        self.mix = Affine(weights, f"{prefix}.attention.output.dense")
        self.mix_norm = Affine(weights, f"{prefix}.attention.output.LayerNorm")
        self.widen = Affine(weights, f"{prefix}.intermediate.dense")
        self.narrow = Affine(weights, f"{prefix}.output.dense")
        self.narrow_norm = Affine(weights, f"{prefix}.output.LayerNorm")
        self.epsilon = epsilon
        self.watcher: Callable[[Tensor], None] | None = None
        """Is shown the input of the feed-forward part."""

    def attend(self, rows: Tensor, padding: Tensor) -> Tensor:
        sentences, length = padding.shape[0], padding.shape[-1]
        used = sentences * length
        projected = self.query_key_value.project(rows)[:used].float()
        parts = projected.view(sentences, length, 3, ATTENTION_HEADS, -1).permute(2, 0, 3, 1, 4)
        query, key, value = parts.contiguous().unbind()
        with torch.autocast("cpu", enabled=False):
            scores = query @ key.transpose(-1, -2) * query.shape[-1] ** -0.5 + padding
            mixed = (scores.softmax(-1) @ value).transpose(1, 2).reshape(used, -1)
        return self.mix.project(functional.pad(mixed, (0, 0, 0, len(rows) - used)))

    def forward(self, rows: Tensor, padding: Tensor, dropout: float) -> Tensor:
        rows = rows + dropped(self.attend(rows, padding), dropout)
        rows = self.mix_norm.normalise(rows, self.epsilon)
        if self.watcher:
            self.watcher(rows)
        wide = functional.gelu(self.widen.project(rows))
        rows = rows + dropped(self.narrow.project(wide), dropout)
        return self.narrow_norm.normalise(rows, self.epsilon)


class Encoder(nn.Module):
    def __init__(self, pretrained: str, depth: int) -> None:
        super().__init__()
        stored = load_file(hf_hub_download(pretrained, "model.safetensors"))
        weights = {name.removeprefix("roberta."): value for name, value in stored.items()}
        is_roberta = "roberta" in pretrained
        self.epsilon = 1e-5 if is_roberta else 1e-12
        self.words = nn.Parameter(weights["embeddings.word_embeddings.weight"], False)
        # RoBERTa counts positions from 2.
        places = weights["embeddings.position_embeddings.weight"][2 if is_roberta else 0 :]
        self.places = nn.Parameter(places + weights["embeddings.token_type_embeddings.weight"][0])
        self.cases = nn.Parameter(torch.zeros(len(CASE_CLASSES), places.shape[1]))
        self.norm = Affine(weights, "embeddings.LayerNorm")
        self.layers = [Layer(weights, f"encoder.layer.{at}", self.epsilon) for at in range(depth)]
        self.stack = nn.ModuleList(self.layers)

    @property
    def width(self) -> int:
        return self.words.shape[1]

    def forward(self, pieces: Pieces, dropout: float = 0) -> list[Tensor]:
        """After each layer, the mean of each word's first and last piece."""
        sentences, length = pieces.ids.shape
        cases = functional.embedding(pieces.cases, self.cases)
        rows = (self.words[pieces.ids] + self.places[:length] + cases).flatten(0, 1)
        rows = functional.pad(rows, (0, 0, 0, -len(rows) % ROW_MULTIPLE))
        rows = dropped(self.norm.normalise(rows, self.epsilon), dropout)
        padding = torch.where(pieces.is_piece, 0.0, -1e9)[:, None, None, :]
        starts = torch.arange(sentences)[:, None] * length
        vectors = []
        for layer in self.layers:
            rows = layer.forward(rows, padding, dropout)
            first, last = (
                functional.embedding(starts + place, rows) for place in (pieces.first, pieces.last)
            )
            vectors.append((first + last) / 2)
        return vectors
