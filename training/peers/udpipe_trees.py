"""`python -m peers.udpipe_trees` trains UDPipe 1's tagger and parser on the Spanish treebank.

It prints their scores on the test split's own words, by the official CoNLL 2018 script.
"""

import re
import sys
import time
from io import StringIO
from tempfile import NamedTemporaryFile

from udtools import udeval
from ufal import udpipe

from make_encoder.files import DATA
from peers.udpipe import sentences_of


def main() -> None:
    folder, error = DATA / "languages" / "spanish", udpipe.ProcessingError()
    train, started = sentences_of(folder / "train.conllu"), time.process_time()
    model = udpipe.Trainer.train(
        "morphodita_parsito", train, udpipe.Sentences(), "none", "", "", error
    )
    training = time.process_time() - started
    if error.occurred():
        sys.exit(error.message)
    with NamedTemporaryFile() as file:
        file.write(model)
        file.flush()
        loaded = udpipe.Model.load(file.name)

    gold = (folder / "test.conllu").read_text(encoding="utf-8")
    words, count = re.subn(
        r"^(\d+\t[^\t]*)(?:\t[^\t]*){7}", r"\1" + "\t_" * 7, gold, flags=re.MULTILINE
    )
    started = time.process_time()
    found = udpipe.Pipeline(loaded, "conllu", "", "", "conllu").process(words)
    speed = count / (time.process_time() - started)
    scores = udeval.evaluate(
        *(udeval.load_conllu(StringIO(each), "", {}) for each in (gold, found))
    )
    for name in ("UAS", "LAS", "Lemmas"):
        print(f"{name}: {100 * scores[name].f1:.2f}")
    print(f"Words a second: {speed:.0f}\nTraining, s: {training:.0f}")


if __name__ == "__main__":
    main()
