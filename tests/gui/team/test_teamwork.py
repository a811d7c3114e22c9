"""The window on a team's project, with a real server."""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel, QLineEdit, QMessageBox

from annotator.editing.settings import SCHEME_OVERRIDES
from annotator.formats import read_string
from annotator.gui.actions.table import ACTIONS
from annotator.gui.team import roles
from annotator.project import Status
from annotator.team import Role
from tests.editing.helpers import shape
from tests.team_server import PASSWORD

FLAT = "(S (N Word1) (V goes1) (A far1) (B away1))"
DEEP = "(S (N Word1) (VP (V goes1) (A far1) (B away1)))"
TAGGED = FLAT.replace("(A ", "(B ")


def finish(project, text):
    project.save(1, read_string(text)[0])
    project.set_status(1, Status.DONE)
    project.synchronize()


def shown_texts(window):
    labels = [each.text() + each.toolTip() for each in window.findChildren(QLabel)]
    return " ".join(
        [window.windowTitle(), *labels, *(each.displayText() for each in window.findChildren(QLineEdit))]
    )


def test_a_password_is_asked_for_and_neither_shown_nor_stored(team, at_welcome, monkeypatch, tmp_path):
    user, url = at_welcome, team.url("first")
    team.assign("first")
    team.use_machine("window")
    monkeypatch.delenv("PGPASSWORD")

    def connect(dialog):
        user.submit(dialog, url="https://example.org")
        assert "postgresql://" in dialog.problem.text()
        user.submit(dialog, url=url, password="wrong")
        assert "password" in dialog.problem.text() and dialog.password.hasFocus()
        QApplication.clipboard().setText(url.replace("@", f":{PASSWORD}@"))
        dialog.url.selectAll()
        QTest.keyClick(dialog.url, Qt.Key.Key_V, Qt.KeyboardModifier.ControlModifier)
        assert dialog.url.text() == url and PASSWORD not in shown_texts(user.window)
        user.submit(dialog)

    user.through_dialog(lambda: user.click(user.window.welcome.connect_button), connect)
    assert len(user.window.work.project) == 6
    user.press("Ctrl+W")
    assert not user.window.has_project
    user.press("Return")
    user.return_to_window()
    user.press("B")  # the latest project opens without the server
    notices = user.team.notices
    assert user.window.editor.sentence.status is Status.FLAGGED
    user.until(notices.password.isVisible)
    user.until(lambda: user.team.status.state.text() == "Password needed · 1 edit to send")
    user.click(notices.password)
    user.type(PASSWORD)
    user.until(lambda: user.team.status.state.text() == "All edits sent" and notices.isHidden())
    assert not [
        path for path in tmp_path.rglob("*") if path.is_file() and PASSWORD.encode() in path.read_bytes()
    ]


def test_connecting_can_be_cancelled_while_the_server_is_silent(team, at_welcome):
    user, line = at_welcome, team.line()
    line.is_silent = True

    def cancel(dialog):
        QTest.keyClicks(dialog.url, team.url("first"))
        user.click(dialog.send)
        assert dialog.call.is_running and dialog.state.text()
        user.click(dialog.cancel)

    user.through_dialog(lambda: user.run("connect"), cancel)
    assert not user.window.has_project
    line.is_silent = False


def test_work_goes_on_through_an_outage_and_two_versions_are_chosen_between(team, log_in):
    team.assign("first")
    direct, line = team.port, team.line()
    user = log_in("first")
    line.is_cut, team.port = True, direct
    user.click_on("goes1")
    user.press("Shift+End", "W")
    user.type("S")
    assert "(S goes1" in user.saved
    user.until(lambda: user.team.status.state.text().startswith("Offline · 1 edit to send"))
    here = user.saved
    finish(team.open("first"), TAGGED)
    line.is_cut = False
    user.until(user.team.notices.conflict.isVisible)

    def choose(dialog):
        trees = [shape(card.excerpt.tree) for card in dialog.cards.shown]
        assert sorted(trees) == sorted([here, shape(read_string(TAGGED)[0])])
        QTest.keySequence(dialog, "2")
        chosen.append(trees[1])

    chosen = []
    user.through_dialog(lambda: user.click(user.team.status.conflicts), choose)
    assert user.shown == chosen[0] and user.team.notices.conflict.isHidden()
    user.until(lambda: user.team.status.state.text() == "All edits sent")


def test_a_question_reaches_the_curator_and_the_answer_comes_back(team, log_in):
    team.assign("first")
    user, curator = log_in("first"), team.open("curator")
    user.press("Shift+B")
    user.type("Is <b>far</b> an adverb?")
    assert user.window.editor.sentence.status is Status.FLAGGED
    user.until(curator.questions)
    curator.answer(curator.questions()[0].id, "Yes.")
    user.until(lambda: "answered: Yes." in user.team.notices.questions.message.text())
    assert user.team.status.questions.text() == "1 answer"
    user.press("B")
    assert user.team.status.questions.isHidden()


def test_a_curator_sees_work_arrive_answers_and_curates(team, log_in):
    team.assign("first", "second", overlap=2)
    user, first, second = log_in("curator"), team.open("first"), team.open("second")
    user.run("agreement between")
    page = user.drawer.annotators
    finish(first, DEEP)
    finish(second, TAGGED)
    first.ask(3, "Why?")
    user.until(lambda: user.column(page.sentences, 1)[:1] == ["2 differences"] and not page.is_busy)

    def curate(dialog):
        for key in ("A", "B", "Return"):
            QTest.keySequence(dialog, key)
        dialog.reject()

    user.through_dialog(lambda: user.click(page.go), curate)
    leader = team.open("leader")
    user.until(lambda: leader.sentence(1).is_agreed)
    assert shape(leader.sentence(1).tree) == shape(read_string(DEEP.replace("(A ", "(B "))[0])
    user.until(user.team.status.questions.isVisible)
    user.click(user.team.status.questions)
    user.click_cell(user.team.questions.table, 0)
    assert user.window.editor.key == 3
    user.click(user.team.notices.questions.buttons["Answer…"])
    user.type("Because.")
    user.until(lambda: first.questions()[0].answer == "Because.")


def test_the_list_follows_the_assignment_to_its_end(team, log_in):
    team.assign("first")
    user = log_in("first")
    with team.managed() as managed:
        managed.assign([team.name("second")], sentences=[1, 2])
    user.until(lambda: list(user.window.bench.sentences.model.keys) == [3, 4, 5, 6])
    assert user.window.editor.key == 3 and "left your list" in user.notice
    team.assign("second")
    user.until(lambda: not user.window.has_project)
    assert "No sentence is assigned" in user.window.findChild(QMessageBox).text()


def test_what_a_role_may_not_do_is_disabled_and_says_why(team, log_in):
    team.assign("first")
    user = log_in("first")
    menus = user.window.menus
    assert {*roles.NEVER, *roles.IN_CURATION, *roles.FOR_CURATORS, *roles.FOR_MANAGERS} <= ACTIONS.keys()
    assert not any(
        menus.is_enabled(ACTIONS[each]) for each in ("join_sentences", "curate", "crossing_branches")
    )
    user.press("Ctrl+J")
    assert "in curation" in user.notice and len(user.window.work.project) == 6
    with team.managed() as managed:
        managed.add(team.name("first"), Role.CURATOR)
    user.until(lambda: menus.is_enabled(ACTIONS["curate"]))
    team.use_machine("window")
    user.run("Curate")
    user.until(lambda: user.window.is_curating)
    assert menus.is_enabled(ACTIONS["join_sentences"]) and not menus.is_enabled(ACTIONS["assign"])


def test_the_managers_scheme_arrives_and_an_annotator_can_only_read_it(team, log_in):
    team.assign("first")
    user, leader = log_in("first"), team.open("leader")
    leader.set_setting(SCHEME_OVERRIDES, {"edges_on_words": True})
    user.until(lambda: user.window.editor.scheme.edges_on_words)

    def close_the_scheme(dialog):
        user.click(dialog.closed, QPoint(8, 8))
        assert "manager" in dialog.message.text() and not dialog.closed.isChecked()
        dialog.accept()

    user.through_dialog(lambda: user.run("scheme: labels"), close_the_scheme)
    assert user.window.work.project.save_error is None


def test_a_manager_sets_members_and_assignments_and_sees_their_progress(team, log_in):
    user = log_in("leader")
    page = user.team.members

    def row(who):
        user.until(lambda: not page.call.is_running)
        return user.column(page.table, 0).index(team.name(who))

    def add(form):
        user.submit(form, name=team.name("third"), password="one", again="other")
        assert "differ" in form.problem.text()
        user.submit(form, again="one")

    def assign(form):
        form.overlap.setValue(3)
        form.last.setValue(4)
        user.submit(form)

    user.through_dialog(lambda: user.run("add a member"), add)
    user.through_dialog(lambda: user.run("assign"), assign)
    assert user.notice == "Each has got 4 sentences."
    finish(team.open("first"), DEEP)
    finish(team.open("second"), FLAT)
    user.window.work.project.synchronizer.synchronize()
    user.team.look()
    user.run("members and progress")
    user.until(lambda: page.table.texts(row("first"))[9] == "66.7")
    assert page.table.texts(row("first"))[1:4] == ["annotator", "4", "1"]
    user.click_cell(page.table, row("first"))
    user.through_dialog(lambda: user.click(page.remove), user.submit)
    assert page.table.texts(row("first"))[1] == "no member"
