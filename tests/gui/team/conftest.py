import threading

import pytest
from PySide6.QtTest import QTest

from annotator.gui.review.annotators import page
from annotator.gui.team import members_page, teamwork
from annotator.team import open_team
from tests.corpus import stubborn_model
from tests.gui.review.conftest import Reviewer


class Member(Reviewer):
    @property
    def team(self):
        return self.window.bench.team

    def until(self, condition):
        self.qtbot.waitUntil(lambda: bool(condition()), timeout=15_000)

    def submit(self, form, **texts):
        """Fills the fields in, and waits for the server's answer."""
        for name, text in texts.items():
            getattr(form, name).selectAll()
            QTest.keyClicks(getattr(form, name), text)
        self.click(form.send)
        self.until(lambda: not form.call.is_running)


@pytest.fixture(autouse=True)
def window_first(server, launch):
    """`launch` checks in the end that no thread is left, so the team's must have ended before."""


@pytest.fixture
def at_welcome(launch, team, monkeypatch):
    monkeypatch.setattr(teamwork, "LOOK_INTERVAL", 20)
    monkeypatch.setattr(members_page, "ASK_INTERVAL", 500)
    monkeypatch.setattr(page, "LEAST_PAUSE", 0)
    user = launch(stubborn_model.load)
    member = Member(user.window, user.qtbot, user.folder)
    yield member
    assert user.window.close_project()
    member.until(lambda: all(thread.name != "server call" for thread in threading.enumerate()))


@pytest.fixture
def log_in(team, at_welcome):
    """The window, with this person's project. The others work on another machine."""

    def open_as(who, curating=None):
        team.use_machine("window")
        project = open_team(team.address(who), curating)
        project.synchronize()
        team.use_machine("elsewhere")
        project.set_setting("model", "")
        project.set_setting("learning", False)
        at_welcome.window.show_project(project)
        at_welcome.wait()
        return at_welcome

    return open_as
