"""The parts of Tregex's language that pytregex cannot vouch for, against their definitions."""

import random
from dataclasses import replace

import pytest

from annotator.corpus.query import QueryError, parse_macros, parse_query
from annotator.corpus.query.absences import Absences
from annotator.corpus.query.table import Table
from annotator.corpus.search import search
from annotator.corpus.sources import blocks_of
from annotator.editing.nodes import terminals_below
from parsers.errors import InputError
from parsers.trees import Phrase, Tree
from parsers.trees.heads import Heads
from tests.corpus.helpers import ENGLISH, GERMAN, found, own_places, random_tree, trees_of
from tests.editing.helpers import NEGRA, PENN

SENTENCES = ["She saw the man with the hat .", "The man was seen in town .", "His dog saw the man at noon ."]


@pytest.mark.parametrize(
    ("query", "words"),
    [
        ("(NP < PRP) | (PP < (IN < at))", ["She", "at noon"]),
        ("NP < PRP | PP-LOC < IN", ["She", "in town"]),
        ("NP < PRP || (PP-LOC < IN) || VBN", ["She", "seen", "in town"]),
        ("PRP=a | VBN=a", ["She", "seen"]),
        ("(NP < DT) | (NP < (NN < hat)) | (NP > PP < DT)", ["the man", "the hat", "The man", "the man"]),
        ("VP < ((NP < PP) | (PP < (IN < in)))", ["saw the man with the hat", "seen in town"]),
        ("(ROOT << hat) | VBN", [SENTENCES[0], "seen"]),
        ("NP < PRP | PRP$", ["She", "His dog"]),
        ("NP < PRP | VBN=a", ["She"]),
        ("NP < PRP | (< PRP$)", ["She", "His dog"]),
        ("NP![<DT|<NP|<NN]", ["She", "*"]),
        ("DT$.NN>NP-SBJ", ["The"]),
        ("PRP$.NN", ["His"]),
        ("VP < 2 PP", []),
        ("VP <- 1 PP", ["seen in town", "saw the man at noon"]),
        ("S <+[VP] VBN", [SENTENCES[1]]),
        ("S <+!/^N/ VBN", [SENTENCES[1]]),
        ("VBD > (VP : hat)", ["saw"]),
        ("NP=n-1 < (PP $ ~n-1)", ["the man with the hat"]),
        ("VP=a < (!~a < VBN|NP)", ["saw the man with the hat", "seen in town", "saw the man at noon"]),
        ("VP < VP=a < !=a", ["was seen in town"]),
        ("NN , DT & . IN", ["man", "man"]),
        ("NP <<<1 the <<<-1 hat", ["the man with the hat", "the hat"]),
        ("IN .+(DT|NN) /^[.]$/", ["with", "in", "at"]),
        ("NN ,+(DT) saw", ["man", "man"]),
    ],
)
def test_queries_as_tregex_users_write_them(query, words):
    assert found(query, ENGLISH) == words


@pytest.mark.parametrize("root", ["ROOT", "TOP", "_ROOT_", "/^ROOT$/", "/^(ROOT|TOP)$/", "@VROOT", "S1|TOP"])
def test_the_names_of_the_root(root):
    assert found(f"{root} < S", ENGLISH) == found(f"__ > {root}", ENGLISH) == SENTENCES
    assert found(f"S !> {root}", ENGLISH) == []


def test_an_expression_finds_the_root_only_if_it_spells_it_out():
    assert found("/^V|P$|^R|^top$/i < S", ENGLISH) == found("/^(?!ROOT)/ < S", ENGLISH) == []


@pytest.mark.parametrize(
    ("expression", "words"),
    [
        (r"^\p{Lu}\p{Ll}+$", "Äpfel"),
        (r"^\p{IsLu}\p{javaLowerCase}", "Äpfel"),
        (r"^\p{Upper}\P{Upper}", "Äpfel"),
        (r"\p{IsGreek}", "λόγος"),
        (r"^\p{InGreek}\pL", "λόγος"),
        (r"\p{script=Han}", "船"),
        (r"^\p{Punct}+$", "$ [ --"),
        (r"^\p{Digit}", "7"),
        (r"\Qa.b\E", "a.b"),
        (r"^[a-z&&[^a]]+\z", "noon"),
        (r"^[a[n-o]]+$", "noon"),
        (r"^[[$]$", "$ ["),
        (r"^[[+--]]+$", "--"),
        (r"(?<x>o)\k<x>", "noon"),
        (r"\x{8239}|\u03bb", "λόγος 船"),
        (r"(?iU)^äp", "Äpfel"),
        (r"^n(?i)OON", "noon"),
        (r"^[[:digit:]]", "7"),
    ],
)
def test_regular_expressions_in_the_syntax_of_java(expression, words):
    tree = Tree.from_words(["Äpfel", "λόγος", "船", "$", "[", "--", "7", "a.b", "axb", "noon"])
    assert found(f"/{expression}/", [tree]) == words.split()


MOVED = """
(SBAR (WHNP-1 (WP who)) (S (NP-SBJ-2 (PRP we)) (VP (VBD met) (NP (-NONE- *T*-1)))))
(SBAR (WHNP-1 (WP what)) (S (NP-SBJ-2 (PRP they)) (VP (VBD said) (SBAR (-NONE- *T*-2)))))
(NP (NN day) (IN by) (NN day))
(NP (NN door) (IN by) (NN night))
"""


@pytest.mark.parametrize(
    ("query", "words"),
    [
        (r"/^WH.*-(\d+)$/#1%i $ (S << /^\*T\*-(\d+)$/#1%i)", ["who"]),
        (r"/^WH.*-(\d+)$/#1%i $ (S !<< /^\*T\*-(\d+)$/#1%i)", ["what"]),
        (r"SBAR < /-(\d)$/#1%i << (__=e < /T.-(\d)/#1%i)", ["who we met"]),
        (r"NP <, (NN < /(.+)/#1%w) <- (NN < /(.+)/#1%w)", ["day by day"]),
        (r"NP << /^(d)(.)/#1%a#2%b <- (NN < /^(.)(.)/#1%a#2%b)", ["day by day"]),
        (r"@/^(..)$/#1%c < (/^V/ $ @/(.*)/#1%c)", []),
        (r"/^(WH)NP/#1%once", ["who", "what"]),
    ],
)
def test_variable_groups(query, words):
    assert found(query, MOVED) == words


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        ("/a/#1%x", "group 1"),
        ("/(a)/#1", "a variable must come"),
        ("NP <<<0 a", "begins at 1"),
        ("NP < DT .+ VP", "on the way"),
        (r"/\p{Nonsense}/", "unknown property"),
        ("(NP < DT) |", "must come here"),
    ],
)
def test_faults(query, cause):
    with pytest.raises(QueryError, match=cause):
        parse_query(query)


@pytest.fixture(scope="module", params=[False, True], ids=["continuous", "crossing"])
def trees(request):
    draw = random.Random(3)
    return [random_tree(draw, draw.randint(1, 11), request.param, rich=True) for _ in range(80)]


def places(trees, holds, label):
    nodes = ((key, tree, node) for key, tree in enumerate(trees, 1) for node in tree.nodes.values())
    return sorted(
        (key, node.id) for key, tree, node in nodes if node.label in label.split("|") and holds(tree, node)
    )


@pytest.mark.parametrize("number", [1, 2, 4, -1, -3])
def test_numbered_leaves_against_brute_force(trees, number):
    def holds(tree, node):
        leaves = terminals_below(tree, [node.id])
        return len(leaves) >= abs(number) and leaves[number - (number > 0)].text == "b"

    assert own_places(f"NP|N <<<{number} b", blocks_of(trees)) == places(trees, holds, "NP|N") != []


@pytest.mark.parametrize("relation", [".+", ",+"])
def test_chains_of_precedence_against_brute_force(trees, relation):
    def holds(tree, node):
        row = tree.terminals[:: 1 if relation == ".+" else -1]
        own = {each: [row.index(word) for word in terminals_below(tree, [each.id])] for each in tree.walk()}
        pending = [node]
        while pending:
            end = max(own[pending.pop()])
            following = [each for each in own if min(own[each]) == end + 1]
            if any(each.label == "V" for each in following):
                return True
            pending += [each for each in following if each.label in ("NP", "N")]
        return False

    assert own_places(f"D|VP {relation}(NP|N) V", blocks_of(trees)) == places(trees, holds, "D|VP") != []


@pytest.mark.parametrize("head_edges", [[], ["X"]])
def test_heads_against_the_rules_applied_tree_by_tree(trees, head_edges):
    rules = {"NP": ["right N", "left NP", "right"], "VP": ["left V VP"]}
    scheme = replace(PENN, heads=rules, head_edges=head_edges, punctuation=["D"])

    def chain(tree, node):
        while isinstance(node, Phrase):
            children = tree.children(node.id)
            children = [child for child in children if child.edge in head_edges] or children
            children = [child for child in children if tree.positions(child.id)] or children
            node = children[Heads(scheme).among(node.category, [child.label for child in children])]
            yield node

    def heads_of(tree, label, depth):
        return [each for p in tree.phrases if p.label == label for each in list(chain(tree, p))[:depth]]

    for query, label, holds in (
        ("NP|S <# N|VP", "NP|S", lambda tree, node: next(chain(tree, node)).label in ("N", "VP")),
        ("NP|S <<# V", "NP|S", lambda tree, node: any(each.label == "V" for each in chain(tree, node))),
        ("N|NP ># VP", "N|NP", lambda tree, node: node in heads_of(tree, "VP", 1)),
        ("N|NP >># VP", "N|NP", lambda tree, node: node in heads_of(tree, "VP", None)),
    ):
        assert own_places(query, blocks_of(trees), scheme) == places(trees, holds, label) != []


def test_heads_by_the_shipped_schemes():
    assert found("NP <<# man", ENGLISH, scheme=PENN) == [
        "the man with the hat",
        "the man",
        "The man",
        "the man",
    ]
    assert found("__ ># S", GERMAN, scheme=NEGRA) == ["hat", "schweigt"]
    with pytest.raises(InputError, match="no scheme"):
        list(search(parse_query("NP <# NN"), []))


def test_macros_of_a_file_and_of_the_query():
    macros = parse_macros(
        "# verbs\r\n@CLAUSE\t(S < (VP < @VERB))\r\n\r\n@VERB  /^VB[DZ]\\$/\r\nIN:(\\w+)\t(IN < $1)"
    )
    assert parse_query("@CLAUSE << IN:at", macros=macros).text == "(S < (VP < /^VB[DZ]$/)) << (IN < at)"
    assert found(r"@ NOUN /^NN;?$/; @ BARE (NP <: @NOUN); PP < @BARE", ENGLISH) == ["in town", "at noon"]
    with pytest.raises(InputError, match="line 2"):
        parse_macros("A\tB\nC")
    with pytest.raises(QueryError, match="longer than"):
        parse_query("A", macros=parse_macros("A\tAAAAAAAAAA\n" * 9))


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ("NP < PP-LOC|hat > TOP", ""),
        ("np < PP", "no label or word “np” (but it has NP)"),
        ("NP|XYZ !< DTE", "no label or word “XYZ”, and no label or word “DTE” (but it has DT)"),
        ("S <+(PV) NP-OBJ", "no label or word “NP-OBJ”, and no label or word “PV” (but it has VP)"),
        (
            'NP{edge!=SB, lemma=""} < /^ART/',
            "no edge label “SB” (but it has SBJ), and no label or word that matches /^ART/",
        ),
        ("S <^SB NP", "no secondary edge label “SB”"),
        ("the woman", "no label or word “woman”"),
    ],
)
def test_what_the_corpus_lacks_is_named(query, message):
    absences = Absences(parse_query(query))
    for tree in trees_of(ENGLISH):
        absences.see(Table(*blocks_of([tree])))
    assert absences.message == (message and f"The corpus has {message}.")
