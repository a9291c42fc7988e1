"""Prints the pieces and vectors that the transformers library gives.

python reference.py FOLDER... < sentences.json
"""

import json
import math
import sys
from pathlib import Path

import torch
from tokenizers import Tokenizer
from transformers import AutoModel, AutoTokenizer

STEPS_PER_DEVIATION = 20


@torch.no_grad()
def expected(folder: Path, sentences: list[list[str]]) -> list[dict[str, list[list[int]]]]:
    model = AutoModel.from_pretrained(folder, dtype=torch.float32).eval()
    if (folder / "tokenizer.json").exists():
        tokenizer = Tokenizer.from_file(str(folder / "tokenizer.json"))
    else:
        tokenizer = AutoTokenizer.from_pretrained(folder).backend_tokenizer
    tokenizer.no_padding()
    tokenizer.no_truncation()
    start, end = tokenizer.encode("").ids
    space = " " if model.config.model_type == "roberta" else ""
    if model.config.model_type == "distilbert":
        norms = [layer.output_layer_norm for layer in model.transformer.layer]
    else:
        norms = [layer.output.LayerNorm for layer in model.encoder.layer]
    results = []
    for words in sentences:
        pieces = [tokenizer.encode(space + word, add_special_tokens=False).ids for word in words]
        ids, first, last = [start], [], []
        for each in pieces:
            first.append(len(ids))
            ids += each[:5] + each[5:][-3:]
            last.append(len(ids) - 1)
        states = model(torch.tensor([[*ids, end]]), output_hidden_states=True).hidden_states
        parts = []
        for layer in (math.ceil(thirds * len(norms) / 3) for thirds in (1, 2, 3)):
            rows, norm = states[layer][0], norms[layer - 1]
            parts.append(((rows[first] + rows[last]) / 2 - norm.bias) / norm.weight)
        vectors = (torch.cat(parts, 1) * STEPS_PER_DEVIATION).round().int()
        results.append({"pieces": pieces, "vectors": vectors.tolist()})
    return results


if __name__ == "__main__":
    given = json.load(sys.stdin)
    print(json.dumps({Path(path).name: expected(Path(path), given) for path in sys.argv[1:]}))
