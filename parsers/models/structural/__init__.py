"""The partial parser: the inner structure of noun, prepositional and adjective phrases.

Skut and Brants 1998. Each word gets a structural tag, which says how it relates to the word before it.
`markov` is the paper's model, with seven relations. `stepwise` spells a relation out as a run of moves,
which lifts the limit on depth and lets features see the structure so far.
"""
