"""A neural span parser, `--parser network` (Stern, Andreas and Klein 2017), with or without an encoder.

1. encoder.py gives each word a vector, by word_pieces.py, transformer.py and products.py. adapters.py holds
   what fine-tuning has changed in the encoder, and tunable.py is the encoder during that.
2. inputs.py adds features, and recurrent.py reads both with the LSTMs of layers.py.
3. scorer.py scores each span and chain of labels.
4. decoder.py finds the best trees in the forest of forest.py. parser.py joins these steps.
5. training.py has the loss, which needs marginals.py. descent.py and adam.py change the weights.
"""
