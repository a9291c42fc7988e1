"""`python -m make_encoder NAME` makes media/models/NAME.encoder, going on from any checkpoints."""

import argparse
import shutil

import torch

from .export import export
from .files import PROJECT, WORK
from .labelling import taught_examples
from .measure import development_scores
from .reference import write_reference
from .student import COURSES, take_course, untrained_student
from .teacher import trained_teacher

SAMPLE_SENTENCES = 800


def main() -> None:
    parser = argparse.ArgumentParser(prog="make_encoder", description=__doc__)
    parser.add_argument("name", help="a released encoder's name must not be used again")
    parser.add_argument("--threads", type=int, default=1)
    arguments = parser.parse_args()
    torch.set_num_threads(arguments.threads)
    taught = [taught_examples(trained_teacher, 0)]
    sample = [each.words for each in taught[0][:SAMPLE_SENTENCES]]
    student = untrained_student(sample)
    take_course(student, taught)
    for course in range(1, COURSES):
        taught.append(taught_examples(trained_teacher, course))
        take_course(student, taught)
    export(student, arguments.name, sample, WORK)
    file = f"{arguments.name}.encoder"
    shutil.copyfile(WORK / file, PROJECT / "media" / "models" / file)
    write_reference(student, arguments.name)
    print(development_scores(student))


main()
