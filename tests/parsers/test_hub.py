"""Downloads that break off or arrive damaged."""

import pytest

from parsers.errors import ModelError
from parsers.storage.pretrained import FILES, WEIGHTS, EncoderSource
from tests.parsers.toy_encoder import COMMIT, NAME, hub, write_encoder

SOURCE = EncoderSource(NAME, COMMIT, 2)


@pytest.fixture
def download(tmp_path, monkeypatch):
    write_encoder(tmp_path / "hub")
    monkeypatch.setattr("huggingface_hub.constants.HF_HUB_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr("huggingface_hub.constants.HF_HUB_OFFLINE", False)
    monkeypatch.setenv("no_proxy", "127.0.0.1")

    def run(alter):
        with hub(tmp_path / "hub", alter) as address:
            url = f"{address}/{{0}}/resolve/{{revision}}/{{1}}"
            monkeypatch.setattr("parsers.storage.hub.hf_hub_url", url.format)
            return SOURCE.download()

    return run


def test_a_download_goes_on_where_it_broke_off_and_leaves_nothing_behind(download, tmp_path):
    with pytest.raises(ModelError, match=WEIGHTS):
        download(lambda start, content: content[:9000])
    assert SOURCE.find() is None
    starts = []
    folder = download(lambda start, content: starts.append(start) or content).folder()
    assert starts == [9000]
    assert sorted(file.name for file in folder.iterdir()) == sorted(FILES)
    assert (folder / WEIGHTS).read_bytes() == (tmp_path / "hub" / WEIGHTS).read_bytes()


def test_a_damaged_file_is_not_kept(download):
    with pytest.raises(ModelError, match="damaged"):
        download(lambda start, content: content[::-1])
    assert download(lambda start, content: content).find()
