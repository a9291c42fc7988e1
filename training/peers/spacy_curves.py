"""`python -m peers.spacy_curves` trains spaCy's entity recogniser on the few-shot sets."""

import random
import time

import spacy
from spacy.training import Example, iob_to_biluo

from make_encoder.corpora import Tagged, read_entities, spans_of

SETS = ("politics", "science", "ai", "bc5cdr", "stackoverflow")
SIZES = (10, 30, None)
PASSES, BATCH_SENTENCES, DROPOUT = 20, 4, 0.2


def trained_f1(training: list[Tagged], test: list[Tagged]) -> tuple[float, float]:
    """Entity F1, and the CPU seconds of training, from a blank English pipeline."""
    spacy.util.fix_random_seed(1)
    pipeline, started = spacy.blank("en"), time.process_time()
    pipeline.add_pipe("ner")
    examples = [
        Example.from_dict(
            spacy.tokens.Doc(pipeline.vocab, each.words), {"entities": iob_to_biluo(each.tags)}
        )
        for each in training
    ]
    optimiser = pipeline.initialize(lambda: examples)
    for _ in range(PASSES):
        random.shuffle(examples)
        for batch in spacy.util.minibatch(examples, BATCH_SENTENCES):
            pipeline.update(batch, sgd=optimiser, drop=DROPOUT)
    seconds = time.process_time() - started
    right = total = 0
    documents = pipeline.pipe(spacy.tokens.Doc(pipeline.vocab, each.words) for each in test)
    for each, document in zip(test, documents, strict=True):
        gold = {(span.start, span.end, span.type) for span in spans_of(each.tags)}
        found = {(span.start, span.end, span.label_) for span in document.ents}
        right, total = right + len(gold & found), total + len(gold) + len(found)
    return 200 * right / total, seconds


for name in SETS:
    sentences, held_out = (
        read_entities(f"few-shot/{name}/{part}.iob2") for part in ("train", "test")
    )
    for size in SIZES:
        f1, cpu_seconds = trained_f1(sentences[:size], held_out)
        print(
            f"{name}, {len(sentences[:size])} sentences: {f1:.1f} in {cpu_seconds:.1f} s",
            flush=True,
        )
