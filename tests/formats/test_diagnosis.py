"""What is not understood is said, and said once."""

import pytest

from annotator.formats import read, read_string
from annotator.formats.errors import DamageError, FormatError
from tests.formats.samples import TIGER, saved, trees_of, written

NOTATIONS = {
    "cgel": '# text = Fog fell\n(Clause\n  :Subj (NP\n    :Head (N :t "Fog"))\n  :Head (V :t "fell"))\n',
    "penman": "# ::snt The ferry left\n(l / leave-11\n   :ARG0 (f / ferry))\n",
    "ccg": "ID=1\n(<T S 1 2> (<L NP NN NN Fog NP>) (<L S\\NP VBD VBD fell S\\NP>) )\n",
    "sinica": "#1:1.[0] S(theme:NP(Head:Nab:船)|Head:VA11:來)#。(PERIODCATEGORY)\n",
    "square": "[S [NP the ferry] [VP left [NP the port]]]\n",
    "flat": "[NP the ferry] [VP left] [NP port] .\n",
    "qtree": "\\Tree [.S [.NP Fog ] [.VP [.V fell ] ] ]\n",
    "prolog": "s(np(det(the), n(ferry)), vp(v(left))).\n",
    "curly": "{S {NP {NN Fog}} {VP {VBD fell}}}\n",
    "json": '{"label": "S", "children": [{"label": "NP", "word": "Fog"}]}\n',
    "lists": '["S", ["NP", "Fog"], ["VP", "fell"]]\n',
    "visl": "STA:fcl\n=SUBJ:np\n==>N:art('o' M S)\tO\n==H:n('barco' M S)\tbarco\n=P:v-fin\tpartiu\n",
    "ssf": "<Sentence>\n1\t((\tNP\n1.1\tnaav\tNN\n\t))\n2\t((\tVGF\n2.1\taayi\tVM\n\t))\n</Sentence>\n",
    "drawing": "S\n├── NP\n│   └── Fog\n└── VP\n    └── fell\n",
    "xml": '<SENT nb="1">\n<NP fct="SUJ"><w cat="N">Brume</w></NP>\n<VN><w cat="V">tombe</w></VN>\n</SENT>\n',
}


@pytest.mark.parametrize("text", NOTATIONS.values(), ids=NOTATIONS)
def test_trees_in_another_notation_are_no_words(tmp_path, text):
    with pytest.raises(FormatError, match=r"^[^\n]*notation that we do not read.*--from tokens\.$"):
        trees_of(tmp_path, text)
    assert trees_of(tmp_path, text, format="tokens")


@pytest.mark.parametrize(
    "text",
    [
        "(Applause.) The ferry (see the plan (page 2)) left at noon, as it does on most days.\n",
        "(a) first boat\n(b) second boat\n",
        "1 (of 3) boats left .\n2 (of 3) came back .\n",
        "It left [1] , [2] and sank ( f ( x ) ) .\n",
        "[laughs] so we left [pause] at noon [laughs]\n",
        "the file_name and user_id are set\n",
    ],
)
def test_text_with_brackets_is_still_text(text):
    assert not any(word.tag or word.parent for tree in read_string(text) for word in tree.words)


@pytest.mark.parametrize("sound", [0, 300])
def test_a_file_that_fails_throughout_gets_one_diagnosis(tmp_path, sound):
    path = saved(tmp_path, "(S (NN a))\n" * sound + "".join(f"(S (N{n} ))\n" for n in range(1200)))
    with pytest.raises(DamageError) as raised:
        list(read(path, "penn:plain"))
    diagnosis, *examples, rest = str(raised.value).splitlines()
    assert "The 50 sentences" in diagnosis and "--from" in diagnosis
    assert (len(examples), rest, raised.value.count) == (3, "… and 1,197 more.", 1200)


def test_scattered_damage_is_listed_whole(tmp_path):
    with pytest.raises(DamageError) as raised:
        trees_of(tmp_path, ("(S (NN a))\n" * 20 + "(S (NP ))\n") * 12)
    assert len(str(raised.value).splitlines()) == 12


def test_a_secondary_edge_to_nothing_is_reported(tmp_path, caplog):
    assert len(trees_of(tmp_path, TIGER.replace('idref="s1_500"', 'idref="gone"'))) == 2
    [message] = caplog.messages
    assert all(part in message for part in ("line 8, sentence s1", "secondary edge of 'schreien'", "gone"))


def test_foreign_xml_that_another_format_lacks_is_reported(tmp_path):
    notes = written(tmp_path, read_string(TIGER), "negra")[1]
    assert "3 XML elements or edge attributes left out" in notes
