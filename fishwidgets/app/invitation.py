"""The room's link as a QR code: in the terminal, and on a page for the projector."""

import sys
from html import escape

import segno
from jupyter_server.auth.decorator import allow_unauthenticated
from jupyter_server.base.handlers import JupyterHandler

from .room import NEEDS_LINK, turn_away

_PAGE = """<!DOCTYPE html><html lang="en"><meta charset="utf-8"><title>Join the workbench</title>
<meta name="viewport" content="width=device-width, initial-scale=1"><link rel="icon" href="data:,">
<body style="font: 4.5vmin/1.3 system-ui, sans-serif; text-align: center; color: #1b2733; margin: 3vmin">
<h1 style="margin: 0; font-size: 6vmin">Join the workbench</h1>
<img alt="The link as a QR code" src="{code}" style="height: 68vmin">
<p style="margin: 0; font-family: monospace; overflow-wrap: anywhere">{link}</p></body></html>"""


def print_code(link: str) -> None:
    try:
        "▀▄█".encode(sys.stdout.encoding)
    except UnicodeEncodeError:
        segno.make_qr(link).terminal(sys.stdout, border=2)
    else:
        # White on black, whatever the terminal's colours: not every phone reads a negative.
        coloured = sys.stdout.isatty() and sys.platform != "win32"
        print("\033[97;40m" if coloured else "", end="")
        segno.make_qr(link).terminal(sys.stdout, border=2, compact=True)
        print("\033[0m" if coloured else "", end="")


class Invitation(JupyterHandler):
    """It shows the token, so it needs the token. It takes no kernel."""

    @allow_unauthenticated
    def get(self) -> None:
        if not self.current_user:
            return turn_away(self, 403, *NEEDS_LINK)
        link = self.settings["link"]
        self.set_header("Cache-Control", "no-store")
        code = segno.make_qr(link).svg_data_uri(scale=10, light="white")
        self.finish(_PAGE.format(code=escape(code), link=escape(link)))
