"""`python -m peers.udpipe FOLDER [LANGUAGE...]` trains UDPipe 1 and Marginalia on the same files.

Both are scored by the official CoNLL 2018 script. It needs `ufal.udpipe`, `udtools` and
`npm run build`. UDPipe's models take an hour, and are kept in the folder with their times.
"""

import json
import re
import resource
import subprocess
import sys
import time
from collections.abc import Callable
from io import StringIO
from pathlib import Path

from udtools import udeval
from ufal import udpipe

from make_encoder.files import DATA

LANGUAGES = ("french", "german", "chinese", "hebrew")
CLI = Path(__file__).parents[2] / "dist" / "cli.js"
PARAGRAPH_SENTENCES = 5
TAGGERS = {
    "tagger": "",
    "upos": ";".join(
        f"{verb}_{column}=0"
        for verb in ("use", "provide")
        for column in ("lemma", "xpostag", "feats")
    ),
}
"""The options of UDPipe's taggers: its defaults, which learn every column, and UPOS alone."""

Reader = Callable[[str, bool], str]
"""Gives CoNLL-U for a raw text if the flag is set, and otherwise for the tokens of CoNLL-U."""


def sentences_of(path: Path) -> object:
    reader = udpipe.InputFormat.newConlluInputFormat()
    reader.setText(path.read_text(encoding="utf-8"))
    sentences = udpipe.Sentences()
    while reader.nextSentence(sentence := udpipe.Sentence(), udpipe.ProcessingError()):
        sentences.append(sentence)
    return sentences


def train_udpipe(train: Path, folder: Path, part: str) -> float:
    """The processor seconds of the tokenizer or of a tagger, which are trained apart."""
    record = folder / f"{part}.json"
    if not record.exists():
        sentences, error = sentences_of(train), udpipe.ProcessingError()
        tokenizer, tagger = ("none", TAGGERS[part]) if part in TAGGERS else ("", "none")
        started = time.process_time()
        model = udpipe.Trainer.train(
            "morphodita_parsito", sentences, udpipe.Sentences(), tokenizer, tagger, "none", error
        )
        seconds = time.process_time() - started
        if error.occurred():
            sys.exit(error.message)
        (folder / f"{part}.udpipe").write_bytes(model)
        record.write_text(json.dumps({"seconds": seconds}))
    return float(json.loads(record.read_text())["seconds"])


def udpipe_reader(folder: Path, tagger: str) -> Reader:
    def run(part: str, source: str, tagging: str, text: str) -> str:
        model = udpipe.Model.load(str(folder / f"{part}.udpipe"))
        return str(udpipe.Pipeline(model, source, tagging, "none", "conllu").process(text))

    def read(text: str, is_raw: bool) -> str:
        words = run("tokenizer", "tokenize", "none", text) if is_raw else text
        return run(tagger, "conllu", "", words)

    return read


def marginalia(*arguments: str | Path, text: str = "") -> str:
    command = ["node", CLI, *arguments, "--quiet"]
    return subprocess.run(
        command, input=text, stdout=subprocess.PIPE, encoding="utf-8", check=True
    ).stdout


def train_marginalia(train: Path, model: Path, *options: str) -> float:
    """The processor seconds of the whole command, on all its threads."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    marginalia("train", train, "--out", model, *options)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def marginalia_reader(model: Path) -> Reader:
    return lambda text, is_raw: marginalia(
        "tag", "--model", model, "--from", "text" if is_raw else "conllu", "--to=conllu", text=text
    )


def loaded(conllu: str) -> object:
    """The script wants a tree, so every word hangs on the first."""
    rows = [line.split("\t") for line in conllu.split("\n") if not re.match(r"\d+\.", line)]
    for row in rows:
        if row[0].isdigit():
            row[6:9] = ["0", "root", "_"] if row[0] == "1" else ["1", "dep", "_"]
    return udeval.load_conllu(StringIO("\n".join("\t".join(row) for row in rows)), "", {})


def scores_of(read: Reader, gold: str) -> list[float]:
    """UPOS on gold tokens; words and UPOS by sentence; sentences and UPOS by paragraph."""
    texts = re.findall(r"^# text = (.*)$", gold, re.MULTILINE)
    gap = "" if 2 * sum(each.endswith("。") for each in texts) > len(texts) else " "
    paragraphs = [
        gap.join(texts[at : at + PARAGRAPH_SENTENCES])
        for at in range(0, len(texts), PARAGRAPH_SENTENCES)
    ]
    untagged = re.sub(r"^(\d+\t[^\t]*)(?:\t[^\t]*){4}", r"\1\t_\t_\t_\t_", gold, flags=re.MULTILINE)
    tokens, alone, joined = (
        udeval.evaluate(loaded(gold), loaded(found))
        for found in (
            read(untagged, False),
            read("\n\n".join(texts), True),
            read("\n\n".join(paragraphs), True),
        )
    )
    wanted = (tokens["UPOS"], alone["Words"], alone["UPOS"], joined["Sentences"], joined["UPOS"])
    return [100 * each.f1 for each in wanted]


def compare(language: str, folder: Path) -> None:
    train, test = (DATA / "languages" / language / f"{name}.conllu" for name in ("train", "test"))
    gold = test.read_text(encoding="utf-8")
    folder.mkdir(parents=True, exist_ok=True)

    def report(system: str, read: Reader, seconds: str) -> None:
        scores = [f"{each:.2f}" for each in scores_of(read, gold)]
        print("|", " | ".join([language.title(), system, *scores, seconds]), "|", flush=True)

    for system, cutting in (("Marginalia", "auto"), ("with `--cutting rules`", "rules")):
        model = folder / f"{cutting}.marginalia"
        seconds = train_marginalia(train, model, "--cutting", cutting)
        report(system, marginalia_reader(model), f"{seconds:.1f}")
    tokenizer = train_udpipe(train, folder, "tokenizer")
    for system, tagger in (("UDPipe 1", "tagger"), ("UDPipe 1, UPOS alone", "upos")):
        seconds = train_udpipe(train, folder, tagger)
        report(system, udpipe_reader(folder, tagger), f"{tokenizer:.0f} + {seconds:.0f}")


def main() -> None:
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    print("| Language | System | Gold tokens | Words | UPOS | Sentences | UPOS, joined | CPU s |")
    print("|---|---|---|---|---|---|---|---|")
    for language in sys.argv[2:] or LANGUAGES:
        compare(language, Path(sys.argv[1]) / language)


if __name__ == "__main__":
    main()
