import pytest

from annotator.workers.model_client import ModelClient
from annotator.workers.model_server import Priority
from tests.workers.scripted_model import crash, dawdle, load, process_id


@pytest.fixture
def client():
    client = ModelClient(load=load)
    client.use("en")
    yield client
    client.close()


def outcome(client, question):
    heard = []
    client.ask("test", question, heard.append, heard.append)
    assert client.wait(30, Priority.QUICK)
    return heard


def test_only_the_newest_question_on_a_topic_is_answered(client):
    outcome(client, process_id)
    dropped = []
    for _ in range(3):
        client.ask("test", process_id, dropped.append, dropped.append)
    assert outcome(client, process_id) == [client.process.pid]
    assert dropped == []


def test_a_worker_that_was_started_ahead_gets_the_model():
    client = ModelClient(load=load)
    client.start_ahead()
    started = client.process.pid
    client.use("en")
    assert outcome(client, process_id) == [started]
    client.close()


def test_a_slow_job_does_not_hold_up_a_quick_one(client):
    client.ask("slow", dawdle, pytest.fail, pytest.fail, Priority.SLOW)
    assert outcome(client, process_id) == [client.process.pid]


def test_a_worker_that_is_killed_is_replaced_and_the_open_question_answered(client):
    [first] = outcome(client, process_id)
    client.process.kill()
    [second] = outcome(client, process_id)
    assert first != second == client.process.pid


def test_a_question_that_kills_every_worker_is_given_up_and_others_still_work(client):
    [message] = outcome(client, crash)
    assert "stopped twice" in message
    assert outcome(client, process_id) == [client.process.pid]


def test_a_model_that_cannot_be_loaded_is_reported_and_can_be_replaced(client):
    client.use("broken")
    assert outcome(client, process_id) == []
    assert (client.available, client.problem) == (False, "broken: This is no model.")
    client.use("en")
    assert outcome(client, process_id) == [client.process.pid]
