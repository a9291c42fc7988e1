"""Loads what we write in the tools that it is written for.

pip install spacy label-studio-sdk web-anno-tsv conllu
npm run build && python test/corpus/consumers.py CORPUS_WITH_ENTITIES...
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

import conllu
import spacy
from label_studio_sdk.label_interface import LabelInterface
from spacy.tokens import Doc
from spacy.training import Example, iob_to_biluo
from spacy.training.iob_utils import tags_to_entities
from web_anno_tsv import open_web_anno_tsv

CLI = Path(__file__).parents[2] / "dist" / "cli.js"


def written(name):
    command = ["node", CLI, "convert", *sys.argv[1:], "--to", name, "--quiet"]
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout


def entity(text, label):
    return "".join(text.split()), label


def entities_of(words, tags):
    spans = tags_to_entities(iob_to_biluo(tags))
    return [entity("".join(words[start : last + 1]), label) for label, start, last in spans]


def in_spacy(sentences):
    vocab = spacy.blank("xx").vocab
    for (text, annotations), tokens in zip(json.loads(written("spacy")), sentences, strict=True):
        # With the corpus's own tokens, so that only offsets are judged.
        words, spaces = spacy.util.get_words_and_spaces([each["text"] for each in tokens], text)
        example = Example.from_dict(Doc(vocab, words, spaces), annotations)
        yield [entity(span.text, span.label_) for span in example.reference.ents]


def in_label_studio(sentences):
    types = {token["tag"][2:] for tokens in sentences for token in tokens} - {""}
    labels = "".join(f'<Label value="{name}"/>' for name in types)
    interface = LabelInterface(
        f'<View><Labels name="label" toName="text">{labels}</Labels>'
        '<Text name="text" value="$text"/></View>'
    )
    for task in json.loads(written("label-studio")):
        [annotation] = task["annotations"]
        # The SDK's own check of a whole task fails on any that has annotations.
        assert interface.validate_task({"data": task["data"]})
        assert interface.validate_annotation(annotation)
        values = [region["value"] for region in annotation["result"]]
        text = task["data"]["text"]
        yield [entity(text[each["start"] : each["end"]], each["labels"][0]) for each in values]


def in_webanno(_):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "corpus.tsv"
        path.write_text(written("webanno"), encoding="utf-8")
        with open_web_anno_tsv(str(path)) as reader:
            for sentence in reader:
                found = sorted(sentence.annotations, key=lambda each: each.start)
                yield [entity(sentence.text[each.start : each.stop], each.label) for each in found]


def in_conllu(_):
    for sentence in conllu.parse(written("conllu")):
        tags = [token["misc"]["NE"] for token in sentence]
        yield entities_of([token["form"] for token in sentence], tags)


def main():
    sentences = [json.loads(line)["tokens"] for line in written("json").split("\n") if line]
    expected = [
        entities_of([token["text"] for token in tokens], [token["tag"] for token in tokens])
        for tokens in sentences
    ]
    print(f"{len(sentences)} sentences, {sum(map(len, expected))} entities")
    differing = 0
    for consumer in (in_spacy, in_label_studio, in_webanno, in_conllu):
        pairs = zip(consumer(sentences), expected, strict=True)
        count = sum(found != wanted for found, wanted in pairs)
        print(f"{consumer.__name__}: {count} sentences differ")
        differing += count
    sys.exit(differing > 0)


if __name__ == "__main__":
    main()
