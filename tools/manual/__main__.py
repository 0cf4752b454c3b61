import argparse

from . import DOCS, __doc__, gallery, pages

parser = argparse.ArgumentParser(prog="python -m tools.manual", description=__doc__)
parser.add_argument(
    "--draw",
    nargs="*",
    metavar="METHOD",
    help="draw these methods' pictures again, or with no name all; default: only missing ones",
)
again = parser.parse_args().draw

for path, text in pages().items():
    path.parent.mkdir(exist_ok=True)
    path.write_text(text, encoding="utf-8", newline="\n")
gallery.write_pictures(DOCS, again)
