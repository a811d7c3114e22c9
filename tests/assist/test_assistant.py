import pytest

from annotator.assist.assistant import Assistant
from annotator.assist.worker import Lane
from tests.assist.scripted_model import crash, dawdle, load, process_id


@pytest.fixture
def assistant():
    assistant = Assistant(load=load)
    assistant.use("en")
    yield assistant
    assistant.close()


def outcome(assistant, question):
    heard = []
    assistant.ask("test", question, heard.append, heard.append)
    assert assistant.wait(30, Lane.QUICK)
    return heard


def test_only_the_newest_question_on_a_topic_is_answered(assistant):
    outcome(assistant, process_id)
    dropped = []
    for _ in range(3):
        assistant.ask("test", process_id, dropped.append, dropped.append)
    assert outcome(assistant, process_id) == [assistant.process.pid]
    assert dropped == []


def test_a_slow_job_does_not_hold_up_a_quick_one(assistant):
    assistant.ask("slow", dawdle, pytest.fail, pytest.fail, Lane.SLOW)
    assert outcome(assistant, process_id) == [assistant.process.pid]


def test_a_worker_that_is_killed_is_replaced_and_the_open_question_answered(assistant):
    [first] = outcome(assistant, process_id)
    assistant.process.kill()
    [second] = outcome(assistant, process_id)
    assert first != second == assistant.process.pid


def test_a_question_that_kills_every_worker_is_given_up_and_others_still_work(assistant):
    [message] = outcome(assistant, crash)
    assert "stopped twice" in message
    assert outcome(assistant, process_id) == [assistant.process.pid]


def test_a_model_that_cannot_be_loaded_is_reported_and_can_be_replaced(assistant):
    assistant.use("broken")
    assert outcome(assistant, process_id) == []
    assert (assistant.available, assistant.problem) == (False, "broken: This is no model.")
    assistant.use("en")
    assert outcome(assistant, process_id) == [assistant.process.pid]
