from tests.workspace.conftest import client, work  # noqa: F401
