"""A small file in each dialect: its name as `--from` has it, its text, and its trees."""

from typing import NamedTuple

from parsers.trees import Phrase
from parsers.trees.notation import Label, join_coindex


class Sample(NamedTuple):
    format: str
    text: str
    trees: list[str]  # as `shown` gives them


def shown(tree):
    """`id: (NP/SBJ NNS:gulls<gull>{plural})`, with each field apart, and empty elements in braces."""

    def show(node):
        gap_index = node.gap_index if isinstance(node, Phrase) else None
        label = node.label + (f"/{node.edge}" if node.edge else "")
        notes = (f"<{node.lemma}>" if node.lemma else "") + (
            f"{{{node.morphology}}}" if node.morphology else ""
        )
        indices = str(Label("X", "", node.coindex, gap_index))[1:].replace("-", "@")
        if isinstance(node, Phrase):
            return f"({label}{indices}{notes} {' '.join(map(show, tree.children(node.id)))})"
        if node.empty:
            return f"{{{join_coindex(node.text, node.coindex)}}}"
        return f"{label}{indices}:{node.text}{notes}"

    return f"{tree.id}: {' '.join(map(show, tree.children()))}"


DIALECTS = {
    "lemma in the leaf": Sample(
        "penn:lemma,bare-empties",
        "(S (sn-SUJ (da0mp0 Los el) (ncmp000 barcos barco)) (grup.verb (vmip3p0 salen salir)) (Fp . .))\n"
        "(S (sn.e-SUJ *0*) (grup.verb (vmis3s0 Fue ir)) (sp (sps00 a a) (np Las Palmas Las Palmas)))\n",
        [
            "1: (S (sn/SUJ da0mp0:Los<el> ncmp000:barcos<barco>) (grup.verb vmip3p0:salen<salir>) Fp:.<.>)",
            "2: (S (sn.e/SUJ {*0*}) (grup.verb vmis3s0:Fue<ir>) (sp sps00:a<a> np:Las Palmas<Las Palmas>))",
        ],
    ),
    "lemma after a hyphen": Sample(
        "psd:dash-lemma",
        "( (IP-MAT (NP-SBJ (NPR-N Vestur-Ísafjörður-vestur-ísafjörður))\n"
        "\t  (VBDI svaf-sofa) (C 0) (, ---)\n\t  (. .-.)) (ID FERJA,1))\n",
        [
            "FERJA,1: (IP/MAT (NP/SBJ NPR-N:Vestur-Ísafjörður<vestur-ísafjörður>) VBDI:svaf<sofa> (C {0}) "
            ",:-<-> .:.<.>)"
        ],
    ),
    "lemma in a node, with META fields": Sample(
        "psd:lemma-node,backslash",
        "( (META (ID-CORPUS ferja.1) (URL none) (COMMENT ))\n"
        "  (S0 (NP-SUBJ (no_ft Skipin (lemma skip) (exp_seg skip-in)))\n"
        "      (grm \\() (ao í dag (lemma í dag)) (grm \\))))\n",
        ["ferja.1: (S0 (NP/SUBJ no_ft:Skipin<skip>) grm:( ao:í dag<í dag> grm:))"],
    ),
    "word and lemma in nodes": Sample(
        "psd:lemma-node",
        "( (IP-MAT (NP-SBJ (NS (ORTHO gulls) (METADATA (LEMMA gull))))\n"
        "          (NP-OB1 (ALT-ORTHO *T*-1))\n          (VBD (ORTHO cried) (LEMMA cry))) (ID PIER,1))\n",
        ["PIER,1: (IP/MAT (NP/SBJ NS:gulls<gull>) (NP/OB1 {*T*-1}) VBD:cried<cry>)"],
    ),
    "lemma beside the word": Sample(
        "penn:lemma-node",
        "(S (NP (NNS Gulls) (LEMMA gull)) (VP (VBD cried) (LEMMA cry) (RB out)))\n",
        ["1: (S (NP NNS:Gulls<gull>) (VP VBD:cried<cry> RB:out))"],
    ),
    "words with spaces": Sample(
        "penn:spaces,bare-empties,sgml",
        '<s id="41">\n(S (NP-SUB (N-H Con thuyền)) (VP (V-H đến) (NP (Np-H Hải Phòng))) (. .))\n</s>\n'
        '<s id="42">\n(S (NP-SUB *E*) (VP (V-H đi)))\n</s>\n',
        [
            "41: (S (NP/SUB N/H:Con thuyền) (VP V/H:đến (NP Np/H:Hải Phòng)) .:.)",
            "42: (S (NP/SUB {*E*}) (VP V/H:đi))",
        ],
    ),
    "untagged words": Sample(
        "penn:untagged",
        "(S (NP the old ferry) (VP (V left) (NP port)))\n(S (NP it) (VP sank (PP in (NP (A deep) water))))\n",
        [
            "1: (S (NP :the :old :ferry) (VP V:left (NP :port)))",
            "2: (S (NP :it) (VP :sank (PP :in (NP A:deep :water))))",
        ],
    ),
    "untagged words under the file's own categories": Sample(
        "penn:untagged=Subj",
        "(Clause (Subj (Det the) ferry) (Verb left))\n(Clause (Subj it) (Verb sank) today)\n",
        ["1: (Clause (Subj Det:the :ferry) Verb:left)", "2: (Clause (Subj :it) Verb:sank :today)"],
    ),
    "tags after a slash": Sample(
        "penn:slash",
        "(S (NP the/DT ferry/NN) left/VBD (NP 1/2/CD) ./.)\n",
        ["1: (S (NP DT:the NN:ferry) VBD:left (NP CD:1/2) .:.)"],
    ),
    "morphemes": Sample(
        "penn:slash,underscore",
        "; 배가 (오늘) 온다\n(S\t(NP_SBJ 배/NNG + 가/JKS)\n"
        "\t(AP (/SS + 오늘/MAG + )/SS)\n\t(VP 오/VV+ㄴ다/EF))\n",
        ["1: (S (NP/SBJ NNG:배 JKS:가) (AP SS:( MAG:오늘 SS:)) (VP VV:오 EF:ㄴ다))"],
    ),
    "words in brackets": Sample(
        "penn:bracketed,bare-empties,ids",
        "7\t(S (NP-SBJ (NN (Kapal feri))) (VP (VB (tiba)) (NP (*-1))) (Z (.)))\n8\t(NP (NN (Laut)))\n",
        ["7: (S (NP/SBJ NN:Kapal feri) (VP VB:tiba (NP {*-1})) Z:.)", "8: (NP NN:Laut)"],
    ),
    "bare punctuation, and the function first": Sample(
        "penn:plus-first,bare-marks",
        "#1 CF1-1 Sim, partiu.\n(STA+fcl\n\t(ADVL+adv Sim)\n\t(,)\n\t(P+v-fin partiu)\n\t(.))\n",
        ["1: (fcl/STA adv/ADVL:Sim ,:, v-fin/P:partiu .:.)"],
    ),
    "punctuation without brackets": Sample(
        "penn:bare-marks",
        "(S (INTJ (UH Yes)) , (NP (PRP it)) (VP (VBD left)) .)\n",
        ["1: (S (INTJ UH:Yes) ,:, (NP PRP:it) (VP VBD:left) .:.)"],
    ),
    "features between hashes": Sample(
        "penn:hash-features",
        "( (SENT (NP-SUJ (NC-HD##lem=bateau-mouche|g=m|n=p## bateaux-mouches)) "
        "(V##m=ind|lem=partir## partent)"
        " (X##_## ah)))\n",
        ["1: (SENT (NP/SUJ NC/HD:bateaux-mouches<bateau-mouche>{g=m|n=p}) V:partent<partir>{m=ind} X:ah)"],
    ),
    "features in square brackets": Sample(
        "penn:square-features",
        "(S (NP[num=pl] (N[num=pl,case=nom-acc] gulls)) (V[lemma=cry] cried))\n",
        ["1: (S (NP{num=pl} N:gulls{num=pl,case=nom-acc}) V:cried<cry>)"],
    ),
    "star": Sample(
        "penn:star",
        "(S (NP*SB-1 (ART*NK Die) (NN*NK Fähre)) (VVFIN*HD kommt) ($*LRB* -) ($. .))\n",
        ["1: (S (NP/SB@1 ART/NK:Die NN/NK:Fähre) VVFIN/HD:kommt $*LRB*:- $.:.)"],
    ),
    "semicolon": Sample(
        "psd:semicolon",
        "( (IP-MAT (NP;*SBJ* (N 船)) (NP-OB1;{PORT} (N 港)) (VB 出る)) (ID 1_fune;JP))\n",
        ["1_fune;JP: (IP/MAT (NP/SBJ N:船) (NP/OB1{{PORT}} N:港) VB:出る)"],
    ),
    "underscore": Sample(
        "penn:underscore",
        "(S (NP_SBJ (NNS Gulls)) (VP (VBD ate) (NP_OBJ_CLR_1 (NN fish))))\n",
        ["1: (S (NP/SBJ NNS:Gulls) (VP VBD:ate (NP/OBJ-CLR@1 NN:fish)))"],
    ),
    "colon": Sample(
        "penn:colon",
        "%% sent. no. 1\n(VROOT:-- (R-SIMPX:-- (NX:ON (PRELS:HD die)) (VVFIN:HD kommt)) (: :))\n",
        ["1: (R-SIMPX (NX/ON PRELS/HD:die) VVFIN/HD:kommt) :::"],
    ),
    "id before the tree": Sample(
        "penn:ids",
        "pier.4\t(S (NP (PRP It))\n   (VP (VBD left)))\npier.9: (NP (NN Fog))\n(12) (NP (NN Rain))\n"
        "13\tSnow (wet)\t(NP (NN Snow))\n",
        [
            "pier.4: (S (NP PRP:It) (VP VBD:left))",
            "pier.9: (NP NN:Fog)",
            "12: (NP NN:Rain)",
            "13: (NP NN:Snow)",
        ],
    ),
    "id above the tree": Sample(
        "penn:ids",
        "Sentence 5:\n(NP (NN Fog))\n\ns6\n(NP (NN Rain))\n\n# sent_id = pier-7\n# checked\n(NP (NN Hail))\n",
        ["5: (NP NN:Fog)", "s6: (NP NN:Rain)", "pier-7: (NP NN:Hail)"],
    ),
    "sgml around the tree": Sample(
        "penn:sgml",
        "<DOC>\n<DOCID>PIER</DOCID>\n<P>\n<S ID=30>\n"
        "( (IP (NP-SBJ (-NONE- *pro*))\n\t(VP (VV 开船))) )\n</S>\n"
        "<S ID=31>\n</S>\n<S ID=32>( (NP (NN 港口)) )</S><S ID=33>( (NP (NN 海)) )</S>\n</P>\n</DOC>\n",
        ["30: (IP (NP/SBJ {*pro*}) (VP VV:开船))", "32: (NP NN:港口)", "33: (NP NN:海)"],
    ),
    "backslash": Sample(
        "penn:backslash",
        "(NP (NN pier\\(s\\)) (-LRB- \\() (SYM \\\\) (CD 1\\/2) (-RRB- \\)))\n",
        ["1: (NP NN:pier(s) -LRB-:( SYM:\\ CD:1\\/2 -RRB-:))"],
    ),
    "no-break spaces": Sample(
        "penn:spaces,no-break",
        "\u00a0(S\u00a0(NP (CD\u00a010\u00a0000)\n"
        "\u00a0\u00a0 \u00a0(NNS boats))\u00a0(VP (VBD left)))\u00a0\n\u00a0\n",
        ["1: (S (NP CD:10\u00a0000 NNS:boats) (VP VBD:left))"],
    ),
    "historical": Sample(
        "psd",
        "( (VERSION (FORMAT dash)))\n\n"
        "( (IP-MAT (CODING-IP a:b) (NP-SBJ (PRO we) (NUMP *ICH*-1) (NUM *)) (ADJ-N-2 glad) (VBD=3 rowed)\n"
        "          (NUMP-1 (NUM 0)) (META (NP (N aside))))\n  (METADATA (AUTHOR (NAME none)) (YEAR 1600))\n"
        "  (ID PIER,2))\n\n( (ID PIER,3) (FRAG (N well-water)))\n",
        [
            "PIER,2: (IP/MAT {a:b} (NP/SBJ PRO:we (NUMP {*ICH*-1}) (NUM {*})) ADJ-N@2:glad VBD:rowed "
            "(NUMP@1 NUM:0) (META (NP N:aside)))",
            "PIER,3: (FRAG N:well-water)",
        ],
    ),
    "word_TAG": Sample(
        "tagged:underscore",
        "Gulls_NNS ate_VBD 1/2_CD ._.\nCape_Cod_NNP !_.\n",
        ["1: NNS:Gulls VBD:ate CD:1/2 .:.", "2: NNP:Cape_Cod .:!"],
    ),
    "labelled chunks": Sample(
        "chunked:underscore",
        "[NP The_DT ferry_NN ] [VP left_VBD] ._.\n[NP It_PRP ] [_-LRB-\n",
        ["1: (NP DT:The NN:ferry) (VP VBD:left) .:.", "2: (NP PRP:It) -LRB-:["],
    ),
    "chunks that touch their words": Sample(
        "chunked",
        "[The/DT ferry/NN] left/VBD [port/NN] ./.\n",
        ["1: (NP DT:The NN:ferry) VBD:left (NP NN:port) .:."],
    ),
    "a chunk a line": Sample(
        "chunked:multiline",
        "\n======================================\n\n[ The/DT ferry/NN ]\nleft/VBD ./. ''/'' Then/RB\n"
        "[ it/PRP ]\nsank/VBD ./.\n\n======================================\n\n[ Fog/NN ]\n",
        [
            "1: (NP DT:The NN:ferry) VBD:left .:. '':''",
            "2: RB:Then (NP PRP:it) VBD:sank .:.",
            "3: (NP NN:Fog)",
        ],
    ),
}
