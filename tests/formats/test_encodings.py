"""Files as people really save them give the same trees as the clean ones."""

import gzip

import pytest

from annotator.formats import read, read_string, write
from annotator.formats.errors import FormatError
from tests.formats.samples import SAMPLES, WRITABLE_SAMPLES, saved, trees_of, with_word, words

WAYS_OF_SAVING = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16-be without mark": lambda text: text.encode("utf-16-be"),
    "utf-16-le without mark": lambda text: text.encode("utf-16-le"),
    "utf-32": lambda text: text.encode("utf-32"),
    "latin-1": lambda text: text.encode("latin-1"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "mixed line ends": lambda text: text.replace("\n", "\r\n", 3).encode(),
    "no final newline": lambda text: text.rstrip().encode(),
    "blank lines around": lambda text: f"\n\n{text}\n \n".encode(),
    "trailing spaces": lambda text: text.replace("\n", "  \n").encode(),
    "tabs expanded": lambda text: text.expandtabs().encode(),
}


@pytest.mark.parametrize("format", SAMPLES)
@pytest.mark.parametrize("way", WAYS_OF_SAVING)
def test_same_trees_and_same_bytes_back(tmp_path, format, way):
    content = WAYS_OF_SAVING[way](SAMPLES[format])
    trees = trees_of(tmp_path, content)
    assert trees == read_string(SAMPLES[format])
    if format in WRITABLE_SAMPLES:
        write(trees, tmp_path / "again", format)
        assert (tmp_path / "again").read_bytes() == content


@pytest.mark.parametrize(
    "format", ["penn", "psd", "negra", "negra3", "discbracket", "tagged", "conllu", "tiger", "vertical"]
)
@pytest.mark.parametrize("title", ["Harbour corpus, second draft\n\n", "# exported on Monday\n\n"])
def test_a_title_above_the_first_sentence(format, title):
    assert read_string(title + SAMPLES[format]) == read_string(SAMPLES[format])


def test_gzip_both_ways(tmp_path):
    trees = trees_of(tmp_path, gzip.compress(SAMPLES["negra"].encode("latin-1")))
    write(trees, tmp_path / "out.export.gz")
    assert gzip.decompress((tmp_path / "out.export.gz").read_bytes()) == SAMPLES["negra"].encode("latin-1")


@pytest.mark.parametrize(
    ("encoding", "line"),
    [
        ("latin-1", "geht´s um ½ Maß"),
        ("iso8859-15", "für 5 € gibt es ein Œuvre"),
        ("iso8859-15", "mon cœur brisé"),
        ("cp1252", "„ Grüße “ – für 5 €"),
    ],
)
def test_western_code_pages_are_told_apart_however_late_they_show(tmp_path, encoding, line):
    content = ("plain words .\n" * 10 + " " * 200_000 + "\n" + line).encode(encoding)
    assert words(trees_of(tmp_path, content)[-1]) == line.split()


@pytest.mark.parametrize(
    ("encoding", "line", "cause"),
    [
        ("iso8859-15", "pan Žilka kam", "ambiguous"),
        ("cp1251", "Паром пришёл поздно", "neither UTF-8 nor Western"),
        ("mac-roman", "Die Fähre kam spät zurück", "neither UTF-8 nor Western"),
        ("cp850", "Die Fähre kam spät zurück", "neither UTF-8 nor Western"),
    ],
)
def test_a_doubtful_encoding_is_left_to_the_user(tmp_path, encoding, line, cause):
    path = saved(tmp_path, f"one two .\n{line}\n".encode(encoding))
    with pytest.raises(FormatError, match=f"{cause}.*line 2.*--encoding"):
        list(read(path))
    assert words(list(read(path, encoding=encoding))[1]) == line.split()


def test_a_stray_byte_in_utf8_breaks_only_its_sentence(tmp_path):
    damage = []
    trees = trees_of(tmp_path, "(N Fähre)\n(N Möwe)\n".encode() + b"(N K\xe4se)\n", on_damage=damage.append)
    assert [words(tree) for tree in trees] == [["Fähre"], ["Möwe"]]
    assert damage[0].line == 3 and "0xE4" in damage[0].cause and "--encoding" in damage[0].cause


def test_an_edit_beyond_the_encoding_turns_the_file_into_utf8(tmp_path):
    first, second = trees_of(tmp_path, SAMPLES["tiger"].replace("UTF-8", "ISO-8859-1").encode("latin-1"))
    edited = [first, with_word(second, 0, text="Łódź")]
    report = write(edited, tmp_path / "out.xml")
    assert report.notes == ["written as UTF-8, since iso8859-1 has no 'Ł'"]
    assert (tmp_path / "out.xml").read_text("utf-8").startswith('<?xml version="1.0" encoding="UTF-8"?>')
    assert list(read(tmp_path / "out.xml")) == edited
