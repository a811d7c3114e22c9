"""Files as people really save them give the same trees as the clean ones."""

import bz2
import gzip
import lzma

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


@pytest.mark.parametrize("format", [name for name in SAMPLES if name not in ("tokens", "text")])
@pytest.mark.parametrize("title", ["Harbour corpus, second draft\n\n", "# exported on Monday\n\n"])
def test_a_title_above_the_first_sentence(format, title):
    assert read_string(title + SAMPLES[format]) == read_string(SAMPLES[format])


@pytest.mark.parametrize(("module", "ending"), [(gzip, "gz"), (lzma, "xz"), (bz2, "bz2")])
def test_compressed_files_both_ways(tmp_path, module, ending):
    content, path = SAMPLES["negra"].encode("latin-1"), tmp_path / f"out.export.{ending}"
    write(trees_of(tmp_path, module.compress(content)), path)
    assert module.decompress(path.read_bytes()) == content
    with pytest.raises(FormatError, match="cut short or corrupt"):
        trees_of(tmp_path, module.compress(content)[:-30] + bytes(30))


@pytest.mark.parametrize(
    ("line", "encodings"),
    [
        ("Přívoz přijel včera večer", ["cp1250", "iso8859-2"]),
        ("Loď ještě neodjela", ["cp1250", "iso8859-2"]),
        ("Prom odpłynął , będzie jutro", ["cp1250", "iso8859-2"]),
        ("Prom się spóźnia", ["cp1250", "iso8859-2"]),
        ("A kikötő előtt áll a hajó", ["cp1250"]),
        ("Brod će doći u luku večeras", ["cp1250"]),
        ("Čoln čaka na reki", ["cp1250"]),
        ("Barca pleacă şi se întoarce acasă", ["cp1250"]),
        ("Vapur kıyıya yanaştı", ["cp1254"]),
        ("он не ел", ["cp1251", "koi8-r"]),
        ("Паром пришёл поздно", ["cp1251", "koi8-r", "cp866", "iso8859-5"]),
    ],
)
def test_other_code_pages_do_not_pass_as_western_and_the_right_one_is_suggested(tmp_path, line, encodings):
    for encoding in encodings:
        content = " ".join(f"(X {word})" for word in line.split()).encode(encoding)
        with pytest.raises(FormatError, match="--encoding") as raised:
            trees_of(tmp_path, content)
        suggested = str(raised.value).rpartition("(perhaps ")[2].rstrip(").")
        assert content.decode(suggested) == content.decode(encoding)


@pytest.mark.parametrize(
    "line",
    [
        "Où est le poète , là-bas ? Très tôt , à Noël , ça dépend de l' ère",
        "Færgen sejler på søen , købt i år , med køer",
        "Þú sérð þá ferjuna , það er ágætt",
        "A irmã não põe pão , você vê amanhã",
        "¿ Qué año ? ¡ Mañana , señor ! 1º 2ª",
        "Così è , però più in là",
        "Tänään yöllä , ää öö , õhtul sõidab",
        "crème for Søren , naïve Müller , señor Gonçalves , 5 m³ at 20°C for £5",
        "it costs £8 , or £45m for 3 km²",
        "Això és la història del cafè",
    ],
)
def test_western_languages_pass(tmp_path, line):
    assert words(trees_of(tmp_path, line.encode("latin-1"), format="tokens")[0]) == line.split()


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
