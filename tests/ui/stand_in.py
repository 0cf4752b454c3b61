"""Drives a page the way the browser does, without a browser."""

import io
import uuid

from PIL import Image

from fishwidgets.ui import handoff


class Visitor:
    def __init__(self, widget):
        self.widget, self.parts, self.files = widget, {}, {}
        self.layers = {}
        widget.page.view.send = self._receive
        self.ask("hello", width=800, height=440, ratio=1)

    def _receive(self, message, buffers):
        self.parts |= message
        for layer in {"backdrop", "plot"} & set(message):
            self.layers[layer] = buffers[message[layer]["buffer"]]
        for download in message.get("downloads", ()):
            self.downloaded = self.files[download["name"]] = buffers[download["buffer"]]

    @property
    def png(self):
        """The data over the axes, as the browser shows them."""
        images = [Image.open(io.BytesIO(self.layers[name])) for name in ("backdrop", "plot")]
        whole = io.BytesIO()
        Image.alpha_composite(*(image.convert("RGBA") for image in images)).save(whole, "png")
        return whole.getvalue()

    def ask(self, kind, payload=b"", **request):
        self.widget.page.handle({"type": kind, **request}, payload)
        return self

    def set(self, name, value):
        return self.ask("set", name=name, value=value)

    def drag(self, panel, start, *places):
        """One drag through places in a panel's data coordinates."""
        plot, gesture = self.widget.page.plot, str(uuid.uuid4())

        def position(place):
            x, y = plot.axes[panel].transData.transform(place) / plot.figure.bbox.size
            return {"x": x, "y": 1 - y}

        start = list(position(start).values())
        for place in places:
            self.ask("drag", gesture=gesture, start=start, **position(place))
        return self

    def open(self, content, name="mine.csv"):
        return self.ask(
            "open", content.encode() if isinstance(content, str) else content, name=name
        )

    def wait(self):
        while job := self.widget.page.job:
            job.thread.join()
        with self.widget.lock:
            return self

    def messages(self, level=None):
        return [m["text"] for m in self.parts["status"]["messages"] if level in (None, m["level"])]

    def control(self, name):
        return next(control for control in self.parts["controls"] if control["name"] == name)

    @property
    def stale(self):
        return self.parts["status"]["stale"]

    @property
    def rows(self):
        return self.parts["panel"]["grid"]["rows"]


def sent(sender, receiver):
    receiver.page.replace(handoff.received(sender, receiver))
    return receiver
