"""Each walkthrough as slides, under jupyterlab-deck, at 1280 × 720."""

import os
from pathlib import Path

import nbformat
import pytest
from playwright.sync_api import expect

from tests.common import WALKTHROUGHS
from tests.system import lab

# What is on the slide, how far it reaches, whatever has to be scrolled, and its smallest letters.
LOOK = """() => {
    const seen = element => element.checkVisibility() && element.getBoundingClientRect().height > 1;
    const cells = [...document.querySelectorAll(".jp-Notebook .jp-Cell")].filter(seen);
    const parts = cells.flatMap(cell => [...cell.querySelectorAll(
        "p, li, h1, h2, h3, td, th, pre, img, .cm-line, .cm-scroller, mjx-container, .widget-label"
    )]).filter(seen);
    const boxes = parts.map(part => part.getBoundingClientRect());
    return {
        first: cells[0].dataset.windowedListIndex,
        bottom: Math.max(...boxes.map(box => box.bottom)),
        right: Math.max(...boxes.map(box => box.right)),
        clipped: parts.filter(p => p.clientWidth && p.scrollWidth > p.clientWidth + 2)
            .map(part => part.innerText.slice(0, 40)),
        smallest: Math.min(...parts.filter(part => part.innerText.trim())
            .map(part => parseFloat(getComputedStyle(part).fontSize))),
    };
}"""


@pytest.fixture
def server(tmp_path):
    """One for each talk, since JupyterLab remembers that it is presenting."""
    with lab.lab(tmp_path) as started:
        yield started


@pytest.mark.parametrize("path", WALKTHROUGHS, ids=lambda path: path.stem)
def test_every_slide_fits_and_its_sliders_are_live(browser, server, path):
    """Set SPCNB_SLIDES to a folder, to get a picture of each slide."""
    address = server.url(f"/lab/workspaces/{path.stem}/tree/papers/{path.name}")
    page = lab.visit(browser, address, width=1280, height=720)
    outside = []
    page.on(
        "request",
        lambda r: r.url.startswith(("http://127.", "blob", "data")) or outside.append(r.url),
    )
    lab.wait_until_idle(page)
    lab.run_all(page)
    page.locator(".jp-Cell h1").click()
    page.locator("[data-command='deck:toggle']:visible").first.click()
    kinds = [cell.metadata.slideshow.slide_type for cell in nbformat.read(path, 4).cells]
    slides = []
    for index, kind in enumerate(kinds):
        if kind == "slide":
            slides.append([index])
        elif kind == "fragment":
            slides[-1].append(index)
    faults, live = [], 0
    for number, indices in enumerate(slides, 1):
        start = indices[0]
        for index in indices:
            if index:
                page.locator(".jp-Deck-Remote button[title*='next slide']").click()
            expect(page.locator(f".jp-Cell[data-windowed-list-index='{index}']")).to_be_visible()
        page.wait_for_timeout(400)
        if folder := os.environ.get("SPCNB_SLIDES"):
            page.screenshot(path=Path(folder, f"{path.stem}-{number:02}.png"))
        look = page.evaluate(LOOK)
        fits = look["bottom"] <= 720 and look["right"] <= 1280 and not look["clipped"]
        if look["first"] != str(start) or not fits or look["smallest"] < 20:
            faults.append((number, look))
        if page.locator(".widget-slider:visible").count():
            lab.nudge(page, "run" if live else "shift size", "ArrowRight")
            live += 1
    page.locator(".jp-Deck-Remote button[title*='exit' i]").click()
    page.close()
    assert faults == [] and live and not outside
