"""What each request from the browser does. A handler changes state; the page then redraws."""

from collections.abc import Callable
from typing import Any

from ..analysis import Drag, arguments, exports
from ..analysis.entries import USER, Entries, example_sheet
from ..analysis.inputs import Numbers
from ..analysis.lists import each_of
from ..core.errors import InputError
from ..files import saved
from ..files.limits import check_bytes
from ..files.sheet import Sheet, from_bytes
from ..plots.plot_view import Size
from . import editing
from .compare_tab import comparison_for
from .controls import actions_of
from .page_state import Grip, PageState
from .pin import Pin
from .tabs import Place
from .uncertainty_tab import UncertaintyTab

Request = dict[str, Any]
HANDLERS: dict[str, Callable[[PageState, Request], None]] = {}


def handles(handler: Callable[[PageState, Request], None]) -> Callable[[PageState, Request], None]:
    HANDLERS[handler.__name__.removeprefix("on_")] = handler
    return handler


@handles
def on_hello(page: PageState, request: Request) -> None:
    page.greet()
    on_resize(page, request)


@handles
def on_resize(page: PageState, request: Request) -> None:
    width, height = (min(max(int(request[key]), 260), 2400) for key in ("width", "height"))
    page.size = Size(width, height, min(max(float(request["ratio"]), 1), 2))


@handles
def on_look(page: PageState, request: Request) -> None:
    page.place = Place(
        str(request["tab"]),
        str(request.get("table", "")),
        int(request.get("row", 0)),
        int(request.get("column", 0)),
    )


@handles
def on_set(page: PageState, request: Request) -> None:
    """`name` is an input, or "input/label" for one slider of a list."""
    key, value = request["name"], request["value"]
    name, _, label = key.partition("/")
    item = page.widget.inputs()[name]
    try:
        if label and isinstance(item, Numbers):
            each = list((each_of(page.widget, item) | {label: value}).values())
            entries = page.widget.entries.with_values({name: each})
        else:
            entries = page.widget.entries.with_values(page.widget.on_set(name, value))
    except InputError as error:
        page.refused[key] = value, error
    else:
        page.refused.pop(key, None)
        page.widget.enter(entries)


@handles
def on_confirm(page: PageState, request: Request) -> None:
    names = [
        name
        for name in page.widget.unconfirmed()
        if request.get("name", name).partition("/")[0] == name
    ]
    page.widget.enter(page.widget.entries.confirming(names))


@handles
def on_click(page: PageState, request: Request) -> None:
    widget, x, y = page.widget, float(request["x"]), float(request["y"])
    if page.drawn is None:
        return
    if (key := page.plot.key_near(x, y)) is not None:
        page.change(widget.on_pick(key))
    elif (position := page.plot.data_at(x, y)) and page.valid_result is not None:
        page.change(widget.on_click(*position))


@handles
def on_drag(page: PageState, request: Request) -> None:
    """`gesture` is the same for every step of one drag, and `start` is where it began."""
    if page.grip is None or page.grip.gesture != request["gesture"]:
        start = page.valid_result is not None and page.plot.data_at(*request["start"])
        if not start:
            return
        drag = Drag(*start, *start[1:], *page.plot.reach(start[0], *request["start"]))
        page.grip = Grip(request["gesture"], page.widget.analysis, drag)
    before, drag = page.grip.before, page.grip.drag
    x, y = page.plot.data_in(drag.panel, float(request["x"]), float(request["y"]))
    changes = before.hooks.on_drag(drag._replace(x=x, y=y))
    page.change_from(before.entries, changes)


@handles
def on_hover(page: PageState, request: Request) -> None:
    position = page.valid_result is not None and page.plot.pointed_at(request["x"], request["y"])
    page.extras["readout"] = page.widget.readout(*position) if position else ""


@handles
def on_turn(page: PageState, request: Request) -> None:
    page.widget.update(azimuth=request["azimuth"], elevation=request["elevation"])


@handles
def on_action(page: PageState, request: Request) -> None:
    if request["name"] not in actions_of(page.widget):
        raise KeyError(request["name"])
    page.change(getattr(page.widget, request["name"])())


@handles
def on_uncertainty_field(page: PageState, request: Request) -> None:
    page.study_form[request["key"]], page.study_error = str(request["value"]), ""


@handles
def on_uncertainty_run(page: PageState, request: Request) -> None:
    UncertaintyTab(page).run()


@handles
def on_cancel(page: PageState, request: Request) -> None:
    page.cancel()


@handles
def on_resume(page: PageState, request: Request) -> None:
    page.paused = False


@handles
def on_undo(page: PageState, request: Request) -> None:
    page.undo()


@handles
def on_example(page: PageState, request: Request) -> None:
    example = next(item for item in page.widget.examples if item.name == request["name"])
    page.replace(Entries.from_example(page.widget.inputs(), example))


@handles
def on_open(page: PageState, request: Request) -> None:
    widget, name, content = page.widget, str(request["name"]), request["payload"]
    if saved.looks_saved(name, content):
        if page.hub is not None:
            page.hub.restore(content, name)
        else:
            analysis = saved.choose(saved.loads(content, name), widget.name, name)
            page.replace(saved_entries(type(widget), analysis, name))
    elif not widget.entries.tables:
        raise InputError(
            f"{widget.title} takes no data table. It can open a saved analysis (.json)."
        )
    else:
        first, sheet = next(iter(widget.entries.tables)), from_bytes(content, name)
        _new_table(page, request.get("table") or first, sheet)
        if page.hub is not None and request.get("table") in (None, "", first):
            page.hub.adopt(widget, sheet)


def saved_entries(method: Any, analysis: saved.Analysis, file_name: str) -> Entries:
    try:
        return arguments.saved_entries(method, analysis)
    except InputError as error:
        raise InputError(f"{file_name} is damaged: {error} Nothing was changed.") from None


def _new_table(page: PageState, table: str, sheet: Sheet) -> None:
    entries = page.widget.entries
    page.replace(entries.with_new_table(table, entries.read(table, sheet)))
    page.place = Place(page.place.tab, table)


def _edit(page: PageState, table: str, change: Callable[[Sheet], Sheet]) -> None:
    entries = page.widget.entries
    sheet = change(entries.readings[table].sheet)
    origin = entries.origins.get(table, USER)
    if origin.source != "user":
        sheet, origin = editing.marked_as_edited(sheet), USER
    page.replace(entries.with_reading(table, entries.read(table, sheet), origin))


@handles
def on_cell(page: PageState, request: Request) -> None:
    block = [[str(request["text"])]]
    _edit(
        page,
        request["table"],
        lambda sheet: editing.write_block(sheet, request["row"], request["column"], block),
    )


@handles
def on_paste(page: PageState, request: Request) -> None:
    check_bytes("The pasted text", len(request["payload"]))
    block = editing.pasted_block(request["payload"].decode(errors="replace"))
    table, entries = request["table"], page.widget.entries
    if not block or not block[0]:
        raise InputError("There was nothing to paste.")
    if "row" not in request:
        return _new_table(page, table, Sheet(editing.PASTED, block))
    row, column, sheet = request["row"], request["column"], entries.readings[table].sheet
    is_example = entries.origins.get(table, USER).source == "example"
    if len(block) > 1 and column == 0 and row <= 1 and is_example and entries.tables[table].stock:
        return _new_table(page, table, editing.replacing_example(sheet, row, block))
    _edit(page, table, lambda old: editing.write_block(old, row, column, block))
    below = sum(any(cells) for cells in sheet.rows[row + len(block) :])
    if len(block) > 1 and below:
        text = (
            f"Earlier rows remain below the pasted block ({below}). Remove any that do not belong."
        )
        page.notice = {"level": "warning", "text": text}


@handles
def on_shape(page: PageState, request: Request) -> None:
    table, change, entries = request["table"], request["change"], page.widget.entries
    if change == "remove":
        page.replace(entries.without_table(table))
    elif change in ("start", "clear"):
        sheet = (
            entries.readings[table].sheet
            if change == "clear"
            else example_sheet(exports.template_name(page.widget.analysis, table))
        )
        header = entries.readings[table].header_row if change == "clear" else 0
        _new_table(page, table, editing.emptied(sheet, header))
    else:
        _edit(
            page,
            table,
            lambda old: editing.change_shape(old, change, request["row"], request["column"]),
        )


@handles
def on_option(page: PageState, request: Request) -> None:
    table, entries = request["table"], page.widget.entries
    reading = entries.read(
        table, entries.readings[table].sheet.with_options({request["key"]: request["value"]})
    )
    page.replace(entries.with_new_table(table, reading, entries.origins.get(table, USER)))


@handles
def on_download(page: PageState, request: Request) -> None:
    widget, kind, table = page.widget, request["format"], request.get("table") or None
    name = "-".join(filter(None, [widget.name, table]))
    if kind == "template":
        page.download(f"{name}-template.csv", exports.template(widget.analysis, request["table"]))
    elif request.get("comparison"):
        page.download(f"{widget.name}-by-group.{kind}", comparison_for(page).export(kind))
    elif kind == "all" and page.hub is not None:
        page.download("fishwidgets-analyses.json", page.hub.save_all())
    elif kind != "json" and page.valid_result is None:
        raise InputError(
            "There is no result to export. Mend the entries first, or save the analysis."
        )
    elif kind == "py":
        page.download(f"{name}.py", exports.script(widget.analysis).encode())
    else:
        page.download(f"{name}.{kind}", exports.export(widget.analysis, kind, table))


@handles
def on_backup(page: PageState, request: Request) -> None:
    page.attach(
        "backup", page.hub.save_all() if page.hub else exports.export(page.widget.analysis, "json")
    )


@handles
def on_send(page: PageState, request: Request) -> None:
    if page.hub is not None and page.valid_result is not None:
        page.hub.hand_off(page.widget, request["method"])


@handles
def on_pin(page: PageState, request: Request) -> None:
    can_pin = page.pin is None and page.valid_result is not None
    page.pin = Pin(page.widget, page.valid_result, page.plot.axes) if can_pin else None


@handles
def on_compare(page: PageState, request: Request) -> None:
    page.cancel()
    page.compare_by, page.paused = str(request["by"]), False
    page.place = Place("compare" if page.compare_by else "")
    if page.hub is not None and not page.compare_by:
        page.hub.grant(page.widget, "stop_comparing")


@handles
def on_hub(page: PageState, request: Request) -> None:
    if page.hub is not None:
        page.hub.grant(page.widget, request["wish"])


@handles
def on_go(page: PageState, request: Request) -> None:
    if page.hub is not None:
        page.hub.show(request["method"])
