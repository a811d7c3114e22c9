"""Where a project's data is kept. All SQL of the program's projects is in this package.

1. `rows` has one named tuple for each table.
2. `database.Database` is what a back end provides: queries, and transactions that are safe once they return.
   `sqlite` is the back end for a project file.
3. `sentences`, `history`, `sources` and `index` hold the queries, each on a few tables.
4. `storage.Storage` puts these together. It is the one interface that the rest of the project package uses.
"""
