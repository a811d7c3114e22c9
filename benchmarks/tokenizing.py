"""How closely running text is split like the treebanks, beside NLTK's Treebank tokenizer.

python -m benchmarks.tokenizing FOLDER

The treebanks have no raw text, so NLTK's detokenizer makes it. That leaves hyphens apart, and they are
joined where their tag is HYPH. A word or sentence is right if it begins and ends where the treebank's does.
"""

import re
import sys
from itertools import accumulate, pairwise
from pathlib import Path

from nltk.tokenize import NLTKWordTokenizer
from nltk.tokenize.treebank import TreebankWordDetokenizer

from annotator.formats import read, read_string


def raw_text(tree):
    words = ["\0" if word.tag == "HYPH" and word.text == "-" else word.text for word in tree.words]
    text = re.sub(r" ?\x00 ?", "-", TreebankWordDetokenizer().detokenize(words))
    return re.sub(r'" ([^"]*) "', r'"\1"', text)


def spans(pieces):
    return set(pairwise(accumulate(map(len, pieces), initial=0)))


def f1(pairs):
    pairs = [(spans(gold), spans(found)) for gold, found in pairs]
    return 200 * sum(len(gold & found) for gold, found in pairs) / sum(len(g) + len(f) for g, f in pairs)


def split(text, language):
    return [[word.text for word in tree.words] for tree in read_string(text, "text", language)]


def measure(path, language):
    pairs = [([word.text for word in tree.words], raw_text(tree)) for tree in read(path)]
    pairs = [(gold, text) for gold, text in pairs if "".join(gold) == "".join(text.split())]
    ours = f1((gold, [word for part in split(text, language) for word in part]) for gold, text in pairs)
    peer = f1(
        (gold, ['"' if word in ("``", "''") else word for word in NLTKWordTokenizer().tokenize(text)])
        for gold, text in pairs
    )
    # Without final punctuation, nothing but the layout could tell where a sentence ends.
    prose = [text for _, text in pairs if text.rstrip('")»').endswith((".", "!", "?"))]
    paragraphs = [prose[start : start + 10] for start in range(0, len(prose), 10)]
    sentences = f1(
        (["".join(text.split()) for text in texts], map("".join, split(" ".join(texts), language)))
        for texts in paragraphs
    )
    print(f"{path.parent.name}: F1 of words {ours:.1f} (NLTK {peer:.1f}), of sentences {sentences:.1f}")


if __name__ == "__main__":
    for name, language in (
        ("de-squoia/dev.export", "de"),
        ("de-pcc/dev.export", "de"),
        ("en-masc/dev.mrg", "en"),
    ):
        measure(Path(sys.argv[1], name), language)
