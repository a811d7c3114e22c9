"""TikZ pictures, compiled where TeX is installed."""

import shutil
import subprocess

import pytest

from annotator.drawing.figure import figure
from annotator.drawing.layout import layout
from annotator.drawing.painting import measure
from annotator.drawing.tikz import tikz
from parsers.trees import Phrase, SecondaryEdge, Tree, Word

MARKUP = ["<i>", "A&B", "\\end{x}", "9%_#$", "a^b~", "--", ",,", '"]]>', "[a];"]
LATIN = ["„Übel“", "‚so‘", "«été»", "‹x›", "Þórð", "Łąka", "e\u0301", "…", "5€", "§"]
OTHER = ["паром", "πλοίο", "船", "שלום", "😀", "a\u200b\x85b", "".join(map(chr, range(0xA0, 0x250)))]


def code_of(texts):
    """Of a tree with crossing branches and a secondary edge, both as wide as the sentence."""
    first = len(texts) + 1
    words = [Word(id, text, "$(", first + id % 2, "NK") for id, text in enumerate(texts, 1)]
    words[0] = words[0]._replace(secondary=(SecondaryEdge("SB", first),))
    return tikz(figure(layout(Tree(tuple(words), (Phrase(first, "N&P"), Phrase(first + 1, "S"))), measure)))


@pytest.fixture
def compiled(qapp, tmp_path):
    def log_of(texts, engine="pdflatex", body=r"\input{tree}"):
        if not (shutil.which(engine) and shutil.which("kpsewhich")):
            pytest.skip(f"needs {engine}, which is part of TeX Live")
        if subprocess.run(["kpsewhich", "tikz.sty"], capture_output=True).returncode:
            pytest.skip("needs TeX's package TikZ")
        (tmp_path / "tree.tex").write_text(code_of(texts), encoding="utf-8")
        document = rf"\documentclass{{article}}\usepackage{{tikz}}\begin{{document}}{body}\end{{document}}"
        (tmp_path / "paper.tex").write_text(document)
        command = [engine, "-halt-on-error", "-interaction=nonstopmode", "-no-shell-escape", "paper"]
        run = subprocess.run(command, cwd=tmp_path, capture_output=True, timeout=300)
        log = run.stdout.decode(errors="replace")
        assert run.returncode == 0 and (tmp_path / "paper.pdf").exists(), log[-2000:]
        return log

    return log_of


def test_what_tex_would_obey_is_spelt_out(qapp):
    code = code_of(MARKUP)
    assert r"{\textbackslash{}end\{x\}}" in code and r"{9\%\_\#\$}" in code


@pytest.mark.parametrize("engine", ["pdflatex", "lualatex"])
def test_markup_and_latin_letters_compile(compiled, engine):
    log = compiled(MARKUP + LATIN, engine, r"\resizebox{\linewidth}{!}{\input{tree}}")
    assert "A character is missing" not in log


def test_other_scripts_compile_with_a_warning(compiled):
    assert "A character is missing" in compiled(OTHER)


def test_a_very_long_sentence_compiles(compiled):
    texts = ["Donaudampfschifffahrtsgesellschaft"] * 150 + ["m" * 3000]
    assert "transformscale" in code_of(texts)
    compiled(texts)
