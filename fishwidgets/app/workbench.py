"""The workbench: a project, and every method by topic, each built when first opened."""

import gc
import os
from dataclasses import replace
from importlib import import_module
from pathlib import Path
from typing import Any, cast

import ipywidgets

from ..analysis import handoff
from ..analysis.calculation import changed_inputs
from ..analysis.comparison import Comparison
from ..analysis.project import Project
from ..analysis.project.data import first_table
from ..analysis.project.stocks import DATA, follows_project
from ..analysis.registry import method_named, methods
from ..core.errors import InputError
from ..files import saved
from ..files.limits import MAX_BYTES, MAX_SAVED_BYTES
from ..files.sheet import Sheet, as_sheet, from_bytes
from ..ui import MethodWidget
from ..ui.browser import STATIC, Channel, bundle, styles
from ..ui.still import Still
from . import links, practice_page, project_content, project_link, project_requests
from .catalogue import catalogue
from .reveal import Revealed, revealed

_STATIC = Path(__file__).parent / "static"
_FIRST_METHOD = "length_catch_curve"
_SLOWEST_TO_OPEN = "assessment"
_OWN_PAGES = ("data", "card", "practice")
_LIMITS = {"table": MAX_BYTES, "saved": MAX_SAVED_BYTES}


class Navigation(Channel):
    _esm = bundle(_STATIC / "navigation.js")
    _css = styles(_STATIC / "workbench.css")


class ProjectView(Channel):
    _esm = bundle(_STATIC / "project.js")
    _css = styles(STATIC / "page.css", _STATIC / "project.css")


class Workbench(ipywidgets.Box):
    """`project` is a Project, or a file to make one of.

    `workbench["vpa"]` is that method's widget, and `show("vpa")` brings it forward. The project's own
    pages are `show("data")`, `show("card")` and `show("practice")`.
    """

    def __init__(self, project: Any = None) -> None:
        self.project = project if isinstance(project, Project) else Project()
        self._opened: dict[str, MethodWidget] = {}
        self._prepared: dict[str, MethodWidget] = {}
        self._navigation = Navigation(self._handle, MAX_SAVED_BYTES)
        self._own_page: ProjectView | None = None
        self._stage = ipywidgets.Box()
        self._stage.add_class("fw-workbench-stage")
        self.current = self._first_notice = ""
        self._width, self._following = 1100, False
        self._bar: Any = None
        self._last_method = ""
        self._still = Still(self, self._method_on_show)
        self._navigation.on_push.append(self._still.touch)
        super().__init__(children=[self._navigation, self._stage])
        self.add_class("fw-workbench")
        if project is not None and not isinstance(project, Project):
            self._open_file(project)
        elif project is None and (served := os.environ.get("FISHWIDGETS_FILE")):
            try:
                self._open_file(served)
            except InputError as error:
                self._first_notice = str(error)
        self._use_spare_time()

    def _open_file(self, source: Any) -> None:
        if isinstance(source, str | os.PathLike) and os.fspath(source).lower().endswith(".json"):
            self.project = Project(source)
        else:
            project_requests.open_table(self.project, as_sheet(source))

    def _use_spare_time(self) -> None:
        """Work that a preheated kernel can do before its visitor comes."""
        preheated = os.environ.get("VOILA_PREHEAT")
        names = [_FIRST_METHOD, _SLOWEST_TO_OPEN] if preheated == "True" else [_FIRST_METHOD]
        for name in [] if self.project.sources else names:
            self._prepared[name] = _widget(name)
            self._prepared[name].page.warm_up()
        if preheated == "True":
            # Otherwise these would be loaded while the visitor waits.
            methods()
            import_module("scipy.optimize")
        if preheated is not None:
            # Under Voila the kernel is ours alone. Its collector would stall a page now and then,
            # to search the libraries' objects again.
            gc.collect()
            gc.freeze()

    def __getitem__(self, name: str) -> MethodWidget:
        if name not in self._opened:
            if self.project.has(name):
                self._opened[name] = _widget(name, self.project[name])
            else:
                self._opened[name] = (
                    self._prepared.pop(name) if name in self._prepared else _widget(name)
                )
            self._opened[name].page.hub = self
            self._opened[name].page.view.on_push.append(self._still.touch)
        self._bring_up_to_date(self._opened[name])
        return self._opened[name]

    def show(self, name: str, notice: str = "") -> None:
        """Bring a method's page forward, or one of the project's own."""
        if name in _OWN_PAGES:
            self._own_page = self._own_page or ProjectView(self._handle_own_page, MAX_SAVED_BYTES)
            self._stage.children, self.current = [self._own_page], name
            self._show_own_page()
        else:
            self._stage.children, self.current = [self[name]], name
            self._opened[name].page.refresh()
            self._last_method = name
        self._navigation.push({"current": name, "notice": notice})
        self._show_bar()

    def _method_on_show(self) -> MethodWidget | None:
        if self._last_method or self.project.sources:
            return self._opened.get(self._last_method)
        return self._opened.get(_FIRST_METHOD) or self._prepared.get(_FIRST_METHOD)

    def _ipython_display_(self) -> None:
        self._still.display("The fishwidgets workbench")

    # Keeping the pages and the project in step.

    def _bring_up_to_date(self, widget: MethodWidget, is_own_change: bool = False) -> None:
        """The project has the last word on every page that it can serve."""
        if self.project.has(widget.name):
            analysis = self.project[widget.name]
        elif follows_project(widget.analysis):
            analysis = type(widget.analysis)(type(widget))
        else:
            return
        changed = changed_inputs(widget.entries, analysis.entries)
        if not changed and widget.entries.origins == analysis.entries.origins:
            return
        self._following = True
        try:
            if not is_own_change and any(name in widget.entries.tables for name in changed):
                widget.page.forget_the_past()
            widget.set_analysis(analysis)
        finally:
            self._following = False

    def changed(self, widget: MethodWidget) -> None:
        if not self._following:
            self.project[widget.name] = widget.analysis
            self._bring_up_to_date(widget, is_own_change=True)
            self._show_bar()

    def _show_bar(self) -> None:
        state = (*self.project.sources, *self.project.where.items(), self.project.stocks.practice)
        if state != self._bar:
            self._bar = state
            self._navigation.push({"bar": project_content.bar(self.project)})

    def _show_own_page(self, problem: str = "") -> None:
        assert self._own_page is not None
        if self.current == "card":
            content = {"card": project_content.stock_card(self.project)}
        elif self.current == "practice":
            content = {"practice": practice_page.content(self.project)}
        else:
            content = {"data": project_content.my_data(self.project, self._width)}
        self._own_page.push(content | {"limits": _LIMITS, "problem": problem})

    # Requests from the list of methods, the bar, and the project's own pages.

    def _handle(self, request: dict[str, Any], payload: bytes) -> None:
        kind = request["type"]
        if kind == "hello":
            self._bar = None
            self._navigation.push({"catalogue": catalogue(), "limits": _LIMITS})
        try:
            if kind == "download":
                self._download(request["format"])
            else:
                self.show(*self._page_after(request, payload))
        except InputError as error:
            self._navigation.push({"current": self.current, "notice": str(error)})

    def _handle_own_page(self, request: dict[str, Any], payload: bytes) -> None:
        assert self._own_page is not None
        if request["type"] == "backup":
            self._own_page.push({"backup": {"buffer": 0}}, [self.save_all()])
        elif request["type"] == "hello":
            self._width = min(max(int(request["width"]) - 32, 300), 1400)
            self._show_own_page()
        else:
            try:
                if request["type"] == "tables":
                    name, content = practice_page.tables(self.project)
                    self._own_page.push({"download": name}, [content])
                else:
                    self.show(*self._page_after(request, payload))
            except InputError as error:
                if self.current == "practice":
                    # Showing the page again would empty its form.
                    self._own_page.push({"problem": str(error)})
                else:
                    self._show_own_page(str(error))

    def _page_after(self, request: dict[str, Any], payload: bytes) -> tuple[str, str]:
        """Do what is asked, and give the page to show and a notice."""
        if request["type"] == "practice":
            practice_page.open_stock(self.project, request["options"])
            return "data", ""
        try:
            settings = practice_page.follow_link(
                self.project, request.get("settings", []), request.get("method") in methods()
            )
        except InputError as error:
            return "practice", f"The link's practice stock was not opened. {error}"
        usual = self.current or ("data" if self.project.sources else _FIRST_METHOD)
        if request["type"] == "open":
            name = str(request["name"])
            if saved.looks_saved(name, payload):
                return self._restored(payload, name), ""
            adding = request.get("table") == "add"
            project_requests.open_table(self.project, from_bytes(payload, name), adding)
            return "data", ""
        if request["type"] in project_requests.HANDLERS:
            project_requests.HANDLERS[request["type"]](self.project, request)
        name = str(request.get("method") or usual)
        notice, self._first_notice = self._first_notice, ""
        if name in methods() and request.get("method") and settings:
            notice = f"{notice} {links.follow(self[name], settings)}".strip()
        if name in _OWN_PAGES or name in methods():
            return name, notice
        return usual, f"There is no method named {name[:60]!r}."

    def _download(self, kind: str) -> None:
        stem = Path(self.project.name.partition(",")[0]).stem or "fishwidgets"
        name = f"{stem}-report.html" if kind == "html" else f"{stem}-project.json"
        content = self.project.report() if kind == "html" else self.save_all()
        self._navigation.push({"download": name}, [content])

    def _restored(self, content: bytes, file_name: str) -> str:
        before = dict(self.project.apart)
        first = self.project.restore(content, file_name)
        for name, analysis in self.project.apart.items():
            if analysis is not before.get(name) and name in self._opened:
                self._opened[name].page.replace(analysis.entries)
        return first or "data"

    # What a method's page may ask: the protocol Hub.

    def receivers(self, sender: MethodWidget, result: Any) -> list[dict[str, str]]:
        shared = handoff.offered(sender.analysis, result)
        return [
            {"name": name, "title": method.title, "what": ", ".join(labels)}
            for name, method in methods().items()
            if name != sender.name
            and (labels := handoff.wanted_labels(sender.analysis, shared, method))
        ]

    def hand_off(self, sender: MethodWidget, method: str) -> None:
        receiver = self[method]
        entries, table = (
            handoff.received(sender.analysis, receiver.analysis),
            first_table(type(receiver)),
        )
        if (
            table is not None
            and follows_project(receiver.analysis)
            and table.name in receiver.entries.readings
        ):
            own = receiver.entries.readings[table.name]
            # The project's own table has come round.
            if (
                table.name in entries.readings
                and entries.readings[table.name].sheet.rows is own.sheet.rows
            ):
                entries = replace(
                    entries,
                    readings={**entries.readings, table.name: own},
                    origins={**entries.origins, table.name: DATA},
                )
        receiver.page.replace(entries)
        self.show(method)

    def joint_draws(self, receiver: MethodWidget) -> dict[str, dict[str, list[float]]]:
        others = [name for name in self._opened if name != receiver.name]
        senders = [self[name] for name in others]
        return self.project.joint_draws(receiver.analysis) | {
            sender.title if sender.entries.has_own_data else f"{sender.title} (example)": draws
            for sender in senders
            if (draws := handoff.joint_draws(sender.analysis, receiver.analysis))
        }

    def save_all(self) -> bytes:
        examples = [
            w.analysis
            for name, w in self._opened.items()
            if not self.project.has(name) and not follows_project(w.analysis)
        ]
        return self.project.dumps(self.current, examples)

    def restore(self, content: bytes, file_name: str) -> None:
        self.show(self._restored(content, file_name))

    def adopt(self, widget: MethodWidget, sheet: Sheet) -> None:
        """The first file that is opened, on whichever page, becomes the project's data."""
        table = first_table(type(widget))
        if self.project.sources or table is None:
            return
        try:
            self.project.open(sheet)
        except InputError:
            return
        if (source := self.project.stocks.source_for(type(widget))) is not None:
            reading = source.reading(table.table_kind, self.project.where)
            if len(self.project.sources) == 1:
                widget.enter(widget.entries.with_reading(table.name, reading, DATA))
        self._show_bar()

    def compare(self, widget: MethodWidget, by: str) -> Comparison:
        if not follows_project(widget.analysis):
            return widget.analysis.by(by)
        self.project.comparisons[widget.name] = by
        return self.project.compare(widget.name, by)

    def surroundings(self, widget: MethodWidget, result: Any) -> tuple[list[Any], list[Any]]:
        analysis = widget.analysis
        return (
            project_link.buttons(self.project, analysis, result),
            project_link.messages(self.project, analysis, result),
        )

    def truth(self, widget: MethodWidget) -> Revealed | None:
        return revealed(self.project, widget.analysis)

    def grant(self, widget: MethodWidget, wish: str) -> None:
        if wish == "accept":
            self.project[widget.name] = widget.analysis
            self.project.accept(widget.name)
        elif wish == "follow":
            self.project.apart.pop(widget.name, None)
            widget.page.replace(self.project[widget.name].entries)
        elif wish == "card":
            widget.page.replace(self.project.with_card(widget.analysis).entries)
        elif wish == "stop_comparing":
            self.project.comparisons.pop(widget.name, None)


def _widget(name: str, *analysis: Any) -> MethodWidget:
    return cast(MethodWidget, method_named(name)(*analysis))
