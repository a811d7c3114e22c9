import pytest

from annotator.project import ProjectError
from annotator.project.storage.postgres.address import Address


@pytest.mark.parametrize(
    ("typed", "shown", "password"),
    [
        ("postgresql://u@h:5432/db", "postgresql://u@h:5432/db", None),
        (" postgres://u@[::1]:5432/db\n", "postgres://u@[::1]:5432/db", None),
        ("postgresql://u:s%40cret@h/db", "postgresql://u@h/db", "s@cret"),
        ("postgresql://u:s@c/r:e?t@h/db?sslmode=require", "postgresql://u@h/db?sslmode=require", "s@c/r:e?t"),
        (
            "postgresql://u@h/db?password=s%26cret&sslmode=require",
            "postgresql://u@h/db?sslmode=require",
            "s&cret",
        ),
        ("postgresql://u@h:5432/db?password=s@cret", "postgresql://u@h:5432/db", "s@cret"),
        ("postgresql://u@h:5432/my-db?password=s@cret", "postgresql://u@h:5432/my-db", "s@cret"),
        ("postgresql://h:5432/db?user=u@uni", "postgresql://h:5432/db?user=u@uni", None),
        ("postgresql:///db?host=/run/postgresql", "postgresql:///db?host=/run/postgresql", None),
    ],
)
def test_the_password_is_taken_out(typed, shown, password):
    address = Address.parse(typed)
    assert (str(address), address.secrets.get("password")) == (shown, password)
    assert "cret" not in repr(address)


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("mysql://u:secret@h/db", "not the URL"),
        ("postgresql://u:secret@h", "names no database"),
        ("postgresql://u:secret/db", "port is not a number"),
        ("postgresql://u:secret@h/db?colour=red", "colour"),
        ("postgresql://u:secret@[::1/db", "cannot be read"),
    ],
)
def test_a_wrong_url_is_explained_without_its_password(typed, cause):
    with pytest.raises(ProjectError, match=cause) as error:
        Address.parse(typed)
    assert "secret" not in str(error.value)
