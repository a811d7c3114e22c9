"""What all parsers share: the task that they are given, constraints, and the search algorithms.

1. constraints.py checks what the caller requires and forbids, and problem.py turns that into a task.
2. task.py defines the task and the interface of a parser. examples.py makes tasks from a treebank.
3. columns.py, words.py and window.py lay the words out as a table for features.
4. solving.py gets readings out of any parser, which searches with beam.py or chart/.
5. candidates.py merges the readings into distinct structures with probabilities.
"""
