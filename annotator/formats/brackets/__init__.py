"""Trees in round brackets: the Penn Treebank's, its many dialects, CorpusSearch and discbracket.

1. `recognition` decides a file's `dialect` from its beginning, by a `study` of its leaves and labels.
2. `scanner` cuts the file into sentences, each with its `envelope` of id or SGML tags.
3. `parser` reads the usual dialect, quickly. `reader` reads all others, with the help of `labels`.
4. `writer` spells a tree in a dialect, after `raising` its crossing branches, and `layout` makes the lines.
"""
