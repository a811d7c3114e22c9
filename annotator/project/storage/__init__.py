"""Where a project's data is kept. All SQL of the program's projects is in this package.

1. `rows` has one named tuple for each table.
2. `database.Database` is what a back end provides: queries, and transactions that are safe once they return.
   `sqlite` is the back end for a project file.
3. `sentences`, `history`, `sources` and `index` hold the queries, each on a few tables.
4. `storage.Storage` puts these together. It is the one interface that the rest of the project package uses.
5. A team's project lies in `postgres`. Each member edits a project file with a few more tables, which
   `working_copy` and `queue` query. `team_rows` pass between the two. `team_backup` has a backup's tables.
"""
