"""A project in one SQLite file. What has been saved is in that file, and it opens after a kill at any moment.

1. The file has a rollback journal, not a write-ahead log. A commit therefore ends with all its data in the
   file itself, and a copy of the file is a copy of the project. The price is that a commit has to wait for
   the queries that are running, so long ones are cut into short ones (`Database.by_places`).
2. One editor at a time holds the `lock`. Each of its transactions writes a new random `stamp`.
3. A kill during a commit leaves a journal, with which SQLite undoes that commit. `recovery` first makes sure
   that the journal belongs to this file, and not to one that has been replaced since.
4. `file.ProjectFile` compares the stamp whenever the file has changed on the disk, and so notices that it
   was deleted, replaced or overwritten. It then reads from a `replica`, which is a backup that follows
   every transaction.
5. `migrations` bring a file of an older format up to date, and `salvage` reads what is left of a damaged one.

The rules relied on are in SQLite's pages "How To Corrupt An SQLite Database File" (1.2 to 1.4, 2.2 and the
section on unlinking), "Atomic Commit In SQLite" and "Write-Ahead Logging".
"""
