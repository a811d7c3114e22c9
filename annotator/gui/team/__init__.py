"""The window's side of a team's project. Nothing here is imported for somebody who works alone.

`connecting` opens the project. `teamwork` then follows what the others do, and holds the rest: the
`notices` above the tree, the `status` below it, and the drawer's pages for questions and members. Whatever
waits for the server runs as a `server_call`.
"""
