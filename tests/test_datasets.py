"""Fetching FordA, with a server of our own standing in for the web."""

import hashlib
import threading
import time
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import numpy as np
import pytest

from spcnb import datasets

CONTENT = b"1\t0.5\t0.25\n-1\t2\t3\n"


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.send_response(404 if self.path == "/missing" else 200)
        self.send_header("Content-Length", len(CONTENT))
        self.end_headers()
        with suppress(OSError):
            for byte in {"/cut": CONTENT[:5], "/wrong": CONTENT[::-1]}.get(self.path, CONTENT):
                self.wfile.write(bytes([byte]))
                time.sleep(0.1 * (self.path == "/slow"))

    def log_message(self, *_):
        pass


@pytest.fixture
def serve(monkeypatch, tmp_path):
    server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
    threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
    monkeypatch.setenv("SPCNB_DATA", str(tmp_path))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setattr(datasets, "_SHA256", hashlib.sha256(CONTENT).hexdigest())
    yield lambda path: monkeypatch.setattr(
        datasets, "_URL", f"http://127.0.0.1:{server.server_port}/{path}"
    )
    server.shutdown()
    server.server_close()


@pytest.mark.forda
def test_the_real_recordings():
    series, labels = datasets.forda()
    assert series.shape == (3601, 500) and (labels == 1).sum() == 1755
    assert np.allclose(series.std(axis=1, ddof=1), 1, atol=1e-3)


def test_a_download_is_cached(serve):
    serve("good")
    datasets.fetch_forda("web")
    serve("missing")
    series, labels = datasets.forda()
    assert series.tolist() == [[0.5, 0.25], [2, 3]] and labels.tolist() == [1, -1]


@pytest.mark.parametrize(
    "path, cause",
    [("missing", "404"), ("cut", "checksum"), ("wrong", "checksum"), ("slow", "time")],
)
def test_a_failure_leaves_nothing_and_says_what_to_do(serve, tmp_path, path, cause):
    serve(path)
    with pytest.raises(datasets.DataUnavailableError, match=cause) as caught:
        datasets.fetch_forda("web", time_limit=0.5 if path == "slow" else 30)
    assert datasets._URL in str(caught.value) and str(tmp_path) in str(caught.value)
    assert not list(tmp_path.iterdir())


def test_the_next_source_is_tried(serve, monkeypatch):
    serve("missing")
    monkeypatch.setitem(datasets._SOURCES, "package", lambda _: CONTENT)
    assert datasets.fetch_forda().read_bytes() == CONTENT


def test_a_strange_file_in_the_cache_is_neither_used_nor_replaced(serve, tmp_path):
    serve("good")
    (path := tmp_path / "FordA_TRAIN.tsv").write_text("mine")
    with pytest.raises(datasets.DataUnavailableError, match="checksum"):
        datasets.forda()
    assert path.read_text() == "mine"
