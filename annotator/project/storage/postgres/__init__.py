"""A team's project on a PostgreSQL server. A member is a login, and the database enforces the roles.

1. An `address` names the server and the database; `connections` opens it and explains what goes wrong.
2. `tables.sql` defines the tables, `changes.sql` what follows from a write, and `access.sql` who may see and
   write what. `migrations` installs them, and brings an older database up to date.
3. `loading` fills a new database. `administration` has the queries on members, assignments and progress.
4. Members do not edit here, but in a working copy. `uploads` writes what its queue holds, and `downloads`
   reads what others have written.
"""
