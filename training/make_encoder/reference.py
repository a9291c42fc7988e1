"""Writes what the reference tokenizer and PyTorch give, for test/encoder/ to compare with."""

import json

import torch

from .files import PROJECT
from .pieces import case_class
from .tagger import Tagger

WORDS = [
    *"Dogs unaffable OpenAI GPT-4o don't don\u2019t U.S. 3.14 $5,000 co\u00adoperate naïve".split(),
    *"ÉCOLE İstanbul Straße ΟΔΟΣ Привет שלום مرحبا नमस्ते ไทย 東京都 ひらがな 한국어".split(),
    *"😀 👩\u200d🔬 a😀b ﬁsh Ｆｕｌｌ x² ½ … — ¿ [CLS]x ##ing a_b https://example.org/a?b=1".split(),
    *("e\u0301", "a\u200bb", "a\u00a0b", "a b", "\ufeff", "\x00", "z" * 100, "z" * 101),
]
SENTENCES = [
    "Dogs bark .",
    "Nvidia paid $ 2 billion for a start - up in Tel Aviv on Tuesday .",
    "BANK RAISES RATES AGAIN 😀",
    "see https://example.org/a/very/long/address?with=parts in 東京 , said Þórunn",
]


@torch.no_grad()
def write_reference(tagger: Tagger, name: str) -> None:
    # Text that spells a special piece is only text.
    tagger.cutter.tokenizer.encode_special_tokens = True
    sentences = []
    for words in (sentence.split() for sentence in SENTENCES):
        vectors = tagger.encoder.forward(tagger.cutter.cut([words]))[-1][0]
        scores = {
            task: [round(each, 2) for each in tagger.heads[task].scores(vectors).flatten().tolist()]
            for task in ("upos", "xpos", "entities")
        }
        sentences.append({"words": words, "scores": scores})
    spellings = [[word, tagger.cutter.all_pieces(word), case_class(word)] for word in WORDS]
    path = PROJECT / "test" / "encoder" / "fixtures" / f"{name}.json"
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps({"spellings": spellings, "sentences": sentences}) + "\n")
