"""A real browser and its tabs, for the browser tests and the benchmarks."""

import os
import shutil
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlparse

from playwright.sync_api import expect, sync_playwright

CHROMIUM_FLAGS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--no-first-run",
]
PATIENCE_MS = 90_000
expect.set_options(timeout=30_000)


def find_chromium():
    names = [os.environ.get("CHROMIUM", ""), "chromium", "chromium-browser", "google-chrome"]
    return next(filter(None, map(shutil.which, names)), None)


@contextmanager
def chromium():
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium(), args=CHROMIUM_FLAGS)
        try:
            yield browser
        finally:
            browser.close()


class Tab:
    """A browser tab that blocks and records requests to other hosts, and records errors."""

    def __init__(self, browser, width=1366, height=768, **options):
        self.context = browser.new_context(viewport={"width": width, "height": height}, **options)
        self.context.set_default_timeout(PATIENCE_MS)
        self.outside, self.errors = [], []
        self.context.route(lambda url: urlparse(url).hostname != "127.0.0.1", self._block)
        self.page = self.context.new_page()
        self.page.on("pageerror", lambda error: self.errors.append(str(error)))
        self.page.on("console", self._on_console)

    def _block(self, route):
        self.outside.append(route.request.url)
        route.abort()

    def _on_console(self, message):
        if message.type == "error":
            self.errors.append(f"{message.text} {message.location.get('url', '')}")

    def __enter__(self):
        return self

    def __exit__(self, *_):
        if not self.page.is_closed():
            self.page.goto("about:blank")
        self.context.close()

    def visit(self, url):
        self.page.goto(url)
        self.wait_for_plot()
        return self

    def wait_for_plot(self):
        self.page.locator(".fw-plot img[src]").first.wait_for()
        self.page.wait_for_function(
            """[...document.querySelectorAll(".fw-plot img[src]")].every((img) => {
                const height = (img.naturalHeight * img.clientWidth) / img.naturalWidth;
                return Math.abs(height - img.clientHeight) < 3;
            })"""
        )

    def open_method(self, name, title):
        search = self.page.get_by_label("Find a method")
        search.fill(name)
        self.page.locator(f'.fw-topics [data-key="{name}"]').click()
        expect(self.page.locator(".fw-titles h2")).to_have_text(title)
        self.wait_for_plot()

    @property
    def estimates(self):
        return self.page.locator(".fw-estimates")

    @property
    def picture(self):
        return self.page.locator(".fw-plot img").get_attribute("src")

    def message(self, text):
        return self.page.locator(".fw-message", has_text=text)

    def control(self, name):
        return self.page.locator(f'.fw-control[data-name="{name}"]')

    def box(self, name):
        return self.control(name).locator(".fw-row input")

    def drag_on_plot(self, start, end):
        """Both are shares of the plot's width and height, from its top left."""
        box, mouse = self.page.locator(".fw-plot:visible").bounding_box(), self.page.mouse
        start, end = (
            (box["x"] + x * box["width"], box["y"] + y * box["height"]) for x, y in (start, end)
        )
        mouse.move(*start)
        mouse.down()
        mouse.move(*end, steps=8)
        mouse.up()

    def type(self, name, text):
        self.box(name).fill(text)
        self.box(name).press("Enter")

    def choose(self, name, value):
        self.control(name).locator("select").select_option(value)

    def drag(self, name, fraction):
        box = self.control(name).locator("input[type=range]").bounding_box()
        y = box["y"] + box["height"] / 2
        self.page.mouse.move(box["x"] + box["width"] / 2, y)
        self.page.mouse.down()
        self.page.mouse.move(box["x"] + box["width"] * fraction, y, steps=8)
        self.page.mouse.up()

    def cell(self, row, column):
        return self.page.get_by_label(f"Row {row}, column {column}", exact=True)

    def paste(self, target, text):
        self.context.grant_permissions(["clipboard-read", "clipboard-write"])
        target.click()
        self.page.evaluate("text => navigator.clipboard.writeText(text)", text)
        self.page.keyboard.press("ControlOrMeta+V")

    def upload(self, path):
        with self.page.expect_file_chooser() as chooser:
            self.page.locator(".fw-header").get_by_role("button", name="Open", exact=True).click()
        chooser.value.set_files(path)

    def drop(self, name, text, on=".fw-page"):
        carried = self.page.evaluate_handle(
            """([name, text]) => {
                const carried = new DataTransfer();
                carried.items.add(new File([text], name));
                return carried;
            }""",
            [name, text],
        )
        self.page.locator(on).dispatch_event("drop", {"dataTransfer": carried})

    def pick_from(self, menu, item):
        self.page.locator(".fw-menu summary", has_text=menu).click()
        self.page.locator(".fw-menu[open] button", has_text=item).click()

    def download(self, item):
        with self.page.expect_download() as download:
            self.pick_from("Save", item)
        return Path(download.value.path()).read_bytes()

    def show_tab(self, name):
        tab = self.page.get_by_role("tab", name=name)
        tab.click()
        expect(tab).to_have_attribute("aria-selected", "true")


def run_notebook(tab, url):
    """Open a notebook in JupyterLab and run all its cells."""
    tab.page.goto(url)
    tab.page.wait_for_function(
        "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel?.status === 'idle'"
    )
    tab.page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
    tab.wait_for_plot()
