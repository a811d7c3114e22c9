"""The punctuation between the tokens of a task, in the three kinds that the chart parsers tell apart."""

import numpy as np

from parsers.compiled.kernels import Ints
from parsers.decoding.task import Task

MARKS = 3
NO_MARK, COMMA, OTHER_MARK = range(MARKS)


def marks_between(task: Task) -> Ints:
    """[token + 1]: the mark before each token. There is none before the first, or after the last."""
    sentence = task.sentence
    marks = np.zeros(len(task) + 1, np.int32)
    for token, position in enumerate(task.positions[1:], 1):
        before = position - 1
        while before in sentence.punctuation and marks[token] != COMMA:
            marks[token] = COMMA if sentence.tags[before] in sentence.scheme.commas else OTHER_MARK
            before -= 1
    return marks
