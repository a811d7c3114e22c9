"""A small file in each format, with the oddities that real ones have."""

from pathlib import Path

from annotator.formats import read, write

PENN = """\
*x* Harbour notes (draft) *x*

( (S (NP-SBJ-1 (DT The) (NN ferry))
     (VP (VBD was)
\t (VP (VBN moored)
\t     (NP (-NONE- *-1))
\t     (PP-LOC=2 (IN at) (NP (NN pier) (# #) (CD 3)))))
     (. .)) )

# checked twice
(ROOT (S-TTL-3-FRM (NP-SBJ=1-2 (NNP Zoë)) (VP (VBD waved) (-LRB- -LRB-) (SYM :--RRB-) (-RRB- -RRB-))))

(NP (JJ Fine) (NN weather))

( (INTJ (UH Oh)) (, ,) (S (NP-SBJ (PRP it)) (VP (VBZ rains))) )
"""

NEGRA = """\
%% Hafenkorpus
#FORMAT 4
#BOT ORIGIN
1\thafen.txt
#EOT ORIGIN
#BOT WORDTAG
1\tNN\tY\tNomen
#EOT WORDTAG
%% zweimal geprüft
#BOS 12 2 1000000000 1 %% Partikel?
Dafür\t\tdafür\tPROAV\t--\t\tMO\t500
hat\t\thaben\tVAFIN\t3.Sg\t\tHD\t501
Jörg\t\tJörg\tNE\tNom.Sg\t\tSB\t501\tSB\t500
gespart\t\tsparen\tVVPP\t--\t\tHD\t500 %% oder ADJD
.\t\t--\t$.\t--\t\t--\t0
#500\t\t--\tVP\t--\t\tOC\t501
#501\t\t--\tS\t--\t\t--\t0
#EOS 12
#BOS hafen/13
Größe\t\tGröße\tNN\t--\t\tNK\t500
(\t\t--\t$(\t--\t\t--\t0
#4\t\t--\tXY\t--\t\tNK\t500
)\t\t--\t$(\t--\t\t--\t0
#500\t\t--\tNP\t--\t\t--\t0
#EOS hafen/13
"""

NEGRA3 = """\
#BOS 1
Möwen       NN      --      SB      500
schreien    VVFIN   --      HD      500
#500        S       --      --      0
#EOS 1
#BOS 2
Süß         ADJD    --      --      0
!           $.      --      --      0
#EOS 2
"""

TIGER = """\
<?xml version="1.0" encoding="UTF-8"?>
<!-- <s id="s0"> in a comment is no sentence -->
<corpus id="hafen" xmlns:my="urn:example">
<head><meta><name>Hafen &amp; Meer</name></meta></head>
<body>
<subcorpus name="leer"></subcorpus>
<subcorpus name="Morgen">
 <s id="s1" speaker="A">
  <!-- geprüft -->
  <graph root="s1_500">
   <terminals>
    <t id="s1_1" word="Möwen" pos="NN" my:stress="high"/>
    <t id="s1_2" word="schreien" pos="VVFIN" lemma="schreien">
     <secedge label="HD" idref="s1_500"/>
    </t>
    <t id="s1_3" word="&lt;" pos="$("/>
   </terminals>
   <nonterminals>
    <nt id="s1_500" cat="S">
     <edge label="HD" idref="s1_2" sure="no"/>
     <edge label="SB" idref="s1_1"/>
    </nt>
   </nonterminals>
  </graph>
  <sem><frame name="Noise"/></sem>
 </s>
</subcorpus>
<subcorpus name="Abend">
 <s id="s2">
  <graph root="s2_VROOT">
   <terminals>
    <t id="s2_1" word="Ruhe" pos="NN"/>
    <t id="s2_2" word="." pos="$."/>
   </terminals>
   <nonterminals>
    <nt id="s2_VROOT" cat="VROOT">
     <edge label="--" idref="s2_1"/>
     <edge label="--" idref="s2_2"/>
    </nt>
   </nonterminals>
  </graph>
 </s>
</subcorpus>
</body>
</corpus>
"""

PSD = """\
( (CODE <P_1>))

/*
a smiley :) in a comment
*/
( (IP-MAT (NP-SBJ *pro*)
\t  (VBD sægde)
\t  (CODE {COM:blotted})
\t  (CP-REL (WNP-1 0)
\t\t  (C 0)
\t\t  (IP-SUB (NP-OB1 *T*-1)
\t\t\t  (NUM 0)
\t\t\t  (N-N scip)))
\t  (. .)) (ID HARBOUR,1.1))

( (FRAG (N-A wind)) (ID HARBOUR,1.2))
"""

DISCBRACKET = """\
(ROOT (S (VP-OC (PROAV-MO 0=Dafür) (VVPP-HD 3=gespart)) (VAFIN-HD 1=hat) (NE-SB 2=Jörg)) ($[ 4=-LRB-))\tso :)
(ROOT (NP (NN 0=a=b) (-NONE- *U*)))
"""

TOKENS = "The café(s) at pier #3 :-)\n#boats are late .\n"
TAGGED = "Zoë/NNP ate/VBD 1/2/CD of/IN it/PRP ./.\nYes/UH //SYM no/--\n"

CONLLU = """\
# sent_id = hafen-1
# text = Am Kai
1-2\tAm\t_\t_\t_\t_\t_\t_\t_\t_
1\tAn\tan\tADP\tAPPR\t_\t3\tcase\t_\t_
2\tdem\tder\tDET\tART\tCase=Dat\t3\tdet\t_\t_
3\tKai\tKai\tNOUN\t_\t_\t0\troot\t_\t_

# sent_id = hafen-2
1\tSchön\tschön\tADJ\tADJD\t_\t0\troot\t_\t_
"""

CONLL2006 = """\
1\tMöwen\tMöwe\tN\tNN\tNom|Pl\t2\tSB\t2\tSB
2\tschreien\tschreien\tV\tVVFIN\t_\t0\tROOT\t0\tROOT
"""

CONLL2009 = """\
4_1\tMöwen\tMöwe\tmöwe\tNN\tNE\tpl\tsg\t2\t2\tSB\tSB\t_\t_\tA0
4_2\tschreien\t_\tschreien\t_\tVVFIN\t_\t_\t0\t0\t--\t--\tY\tschreien.1\t_
"""

CONLL2000 = """\
-DOCSTART- -X- O

The DT B-NP
café NN I-NP
today NN B-NP
shut VBD I-VP
. . O

# # B-NP
3 CD I-NP
"""

CONLL2012 = """\
#begin document (pier/01); part 000
pier/01  0  0  Zoë    NNP    (TOP(S(NP*)  -    -   -  A  (PERSON)  (ARG0*)  (0)
pier/01  0  1  rowed  VBD    (VP*         row  01  -  A  *         (V*)     -
pier/01  0  2  -LRB-  -LRB-   (NP*        -    -   -  A  *         *        -
pier/01  0  3  #      NN     *))          -    -   -  A  *         *        -
pier/01  0  4  .      .      *))          -    -   -  A  *         *        -

#end document
#begin document (pier/01); part 001
pier/01  1  0  Oh  UH  (TOP(INTJ*))  -  -  -  B  *  -

#end document
"""

CHUNKED = "[NP The/DT café/NN ] [VP shut/VBD ] ./.\n[NP Zoë/NNP ] left/VBD ]/SYM\n"

ALPINO = """\
<?xml version="1.0" encoding="UTF-8"?>
<treebank>
<alpino_ds version="1.3">
 <node begin="0" cat="top" end="5" rel="top">
  <node cat="smain" rel="--">
   <node begin="2" end="3" index="1" pt="n" rel="su" word="Zoë"/>
   <node begin="1" end="2" lemma="willen" pos="verb" postag="WW(pv,tgw,ev)" pt="ww" rel="hd" word="wil"/>
   <node cat="inf" rel="vc">
    <node index="1" rel="su"/>
    <node begin="0" end="1" pt="vnw" rel="obj1" word="Dat"/>
    <node begin="3" end="4" pt="ww" rel="hd" word="zien"/>
   </node>
  </node>
  <node begin="4" end="5" pt="let" rel="--" word="."/>
 </node>
 <sentence sentid="haven.1">Dat wil Zoë zien .</sentence>
 <comments><comment>nagekeken</comment></comments>
</alpino_ds>
<alpino_ds version="1.3">
 <node cat="top" rel="top"><node cat="conj" rel="--">
  <node begin="0" index="1" pos="noun" rel="cnj" word="mist"/>
  <node cat="np" rel="cnj"><node index="1" rel="hd"/></node>
 </node></node>
</alpino_ds>
</treebank>
"""

VERTICAL = "Möwen\tNN\tMöwe\nschreien\tVVFIN\tschreien\n.\t$.\t.\n\n#\tXY\t#\nSüß\tADJD\tsüß\n"
TEXT = "Die Fähre kommt am 3. Mai. Dr. Weiß wartet schon, und es regnet.\n"

WRITABLE_SAMPLES = {
    "penn": PENN,
    "psd": PSD,
    "negra": NEGRA,
    "negra3": NEGRA3,
    "tiger": TIGER,
    "discbracket": DISCBRACKET,
    "tokens": TOKENS,
    "tagged": TAGGED,
    "chunked": CHUNKED,
    "conll2012": CONLL2012,
}
SAMPLES = WRITABLE_SAMPLES | {
    "alpino": ALPINO,
    "conll2000": CONLL2000,
    "conll2006": CONLL2006,
    "conll2009": CONLL2009,
    "conllu": CONLLU,
    "vertical": VERTICAL,
    "text": TEXT,
}


def saved(folder, content, name="corpus"):
    path = Path(folder) / name
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def trees_of(folder, content, **options):
    return list(read(saved(folder, content), **options))


def written(folder, trees, format):
    """The text of `trees` in a format, and the notes on it."""
    path = Path(folder) / "written"
    report = write(trees, path, format)
    return path.read_bytes().decode(), report.notes


def words(tree):
    return [word.text for word in tree.words]


def with_word(tree, position, **fields):
    return tree.with_nodes(tree.words[position]._replace(**fields))
