"""A neural span parser, `--parser network` (Stern, Andreas and Klein 2017), over a pretrained encoder.

1. encoder.py and transformer.py give each word a vector. The encoder is not trained further.
2. inputs.py adds features. scorer.py scores each span and chain of labels, with the LSTMs of layers.py.
3. decoder.py finds the best trees in the forest of forest.py. parser.py joins these steps.
4. training.py has the loss, which needs marginals.py, and adam.py has the optimiser.
"""
