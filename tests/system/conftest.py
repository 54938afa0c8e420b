"""The browser, for the tests of JupyterLab and of the book."""

import os

import pytest

from tests.system import lab


@pytest.fixture(scope="module")
def browser():
    if lab.BROWSER is None:
        message = "NO BROWSER FOUND to try the sliders in: install Chromium, or set SPCNB_BROWSER"
        (pytest.fail if os.environ.get("CI") else pytest.skip)(message)
    with lab.chromium() as chromium:
        yield chromium
