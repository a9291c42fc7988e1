"""Writes the encoder as src/encoder/file.ts reads it, and its heads for scripts/models/."""

import json
from pathlib import Path

import torch
from safetensors.torch import save_file
from torch import Tensor

from .examples import tag_sets
from .files import write_whole
from .network import ATTENTION_HEADS
from .tagger import Tagger

WINDOW = 160
"""In pieces. Few training sentences are longer, and attention costs the square of the length."""
OUTPUT_LAYERS = (2, 4, 6)
STEPS_PER_DEVIATION = 20
"""As `STEPS_PER_DEVIATION` in src/encoder/weights.ts."""


def quantised(name: str, weight: Tensor) -> dict[str, Tensor]:
    scale = weight.abs().amax(1).clamp(min=1e-12) / 127
    return {f"{name}.weight": (weight / scale[:, None]).round().char(), f"{name}.scale": scale}


def encoder_tensors(tagger: Tagger, sample: list[list[str]]) -> dict[str, Tensor]:
    tensors: dict[str, Tensor] = {}
    for name, value in tagger.encoder.state_dict().items():
        if name == "words" or (name.endswith(".weight") and value.dim() == 2):
            tensors |= quantised(name.removesuffix(".weight"), value)
        else:
            tensors[name] = value[:WINDOW] if name == "places" else value
    ids = tagger.cutter.tokenizer.get_vocab()
    vocabulary = bytearray("\n".join(sorted(ids, key=ids.__getitem__)).encode())
    tensors["vocabulary"] = torch.frombuffer(vocabulary, dtype=torch.uint8)
    vectors = tagger.word_vectors(sample)
    for layer in OUTPUT_LAYERS:
        tensors[f"output.{layer}.centre"] = vectors[layer - 1].mean(0)
        tensors[f"output.{layer}.scale"] = STEPS_PER_DEVIATION / vectors[layer - 1].std(0)
    return tensors


@torch.no_grad()
def export(tagger: Tagger, name: str, sample: list[list[str]], folder: Path) -> None:
    """`sample` is text of many kinds, on which each number of a vector is standardised."""
    tensors = encoder_tensors(tagger, sample)
    settings = {
        "format": 1,
        "name": name,
        "heads": ATTENTION_HEADS,
        "epsilon": tagger.encoder.epsilon,
        "layers": len(tagger.encoder.layers),
        "outputs": OUTPUT_LAYERS,
    }
    metadata = {"marginalia": json.dumps(settings)}
    write_whole(folder / f"{name}.encoder", lambda path: save_file(tensors, path, metadata))
    centre, scale = (tensors[f"output.{OUTPUT_LAYERS[-1]}.{part}"] for part in ("centre", "scale"))
    heads = {
        task: {
            "tags": tag_sets()[task],
            "weights": (head.weight / scale).tolist(),
            "biases": (head.bias + head.weight @ centre).tolist(),
            "transitions": head.transitions.tolist(),
        }
        for task, head in tagger.heads.items()
    }
    write_whole(folder / "heads.json", lambda path: path.write_text(json.dumps(heads)))
