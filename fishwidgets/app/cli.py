"""The command line."""

import argparse
import atexit
import gc
import json
import os
import secrets
import sys
from collections.abc import Sequence

from ..version import __version__


def _add_reading_options(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "--read",
        action="append",
        default=[],
        metavar="OPTION=VALUE",
        help="a reading option, such as sheet=2019 or lengths=mid",
    )


def _add_practice_options(command: argparse.ArgumentParser) -> None:
    command.add_argument("--seed", required=True, metavar="N", help="each gives another stock")
    command.add_argument("--output", required=True, metavar="FOLDER", help="made if need be")
    command.add_argument("--overwrite", action="store_true", help="replace files that are there")
    whom = command.add_argument_group("for a class").add_mutually_exclusive_group()
    whom.add_argument("--students", metavar="N", help="a folder each, and one answer sheet")
    whom.add_argument("--names", metavar="FILE", help="the same, from a name on each line")
    stock = command.add_argument_group("the stock")
    stock.add_argument("--life-history", metavar="KIND", help="medium (default), short or long")
    stock.add_argument("--fishing", metavar="KIND", help="managed (default), steady, rising or cut")
    stock.add_argument("--sample-size", metavar="N", help="fish measured and aged; default: 3000")
    for name, what in (("linf", "L∞, cm"), ("k", "K"), ("m", "M"), ("f", "the last year's F")):
        stock.add_argument(f"--{name}", metavar="X", help=f"{what}; default: drawn by the seed")
    wrong = command.add_argument_group("what goes wrong")
    for flag, what in (
        ("--dome", "large fish get away"),
        ("--uneven-recruitment", "strong and weak year classes"),
        ("--ageing-error", "ages are misread"),
        ("--creep", "a day's fishing takes more each year"),
    ):
        wrong.add_argument(flag, action="store_true", help=what)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="fishwidgets", description="Fish stock assessment.")
    parser.add_argument("--version", action="version", version=f"fishwidgets {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    serve = commands.add_parser("serve", help="show the workbench in a browser")
    serve.add_argument(
        "file", metavar="FILE", nargs="?", help="a table or saved work for every tab to open"
    )
    serve.add_argument("--port", type=int, default=8866, metavar="N", help="default: 8866")
    serve.add_argument("--no-browser", action="store_true", help="only print the address")
    serve.add_argument(
        "--host", metavar="ADDRESS", help="share it: this computer's address on the local network"
    )
    access = serve.add_mutually_exclusive_group()
    access.add_argument("--token", help="the secret in the link; default with --host: a random one")
    access.add_argument("--no-token", action="store_true", help="let in anyone who can connect")
    serve.add_argument(
        "--max-visitors",
        type=int,
        metavar="N",
        help="most tabs open at once; default: 40, or as many as --ready",
    )
    serve.add_argument(
        "--ready", type=int, metavar="N", help="warm up for N visitors who will come at once"
    )
    serve.set_defaults(command=_serve)

    listing = commands.add_parser("list", help="name every method, or describe one")
    listing.add_argument(
        "method", metavar="METHOD", nargs="?", help="show its function, widget, files and help"
    )
    listing.add_argument("--json", action="store_true", help="print JSON")
    listing.set_defaults(command=_list)

    describe = commands.add_parser("describe", help="say what a file holds, and what it can tell")
    describe.add_argument("file", metavar="FILE", help="a table or a workbook")
    _add_reading_options(describe)
    describe.add_argument("--json", action="store_true", help="print JSON")
    describe.set_defaults(command=_describe)

    practice = commands.add_parser("practice", help="simulate a stock whose truth is known")
    _add_practice_options(practice)
    practice.set_defaults(command=_practice)

    run = commands.add_parser("run", help="run one method without a browser")
    run.add_argument("method", metavar="METHOD", help="a method's name, or a saved analysis")
    run.add_argument(
        "file", metavar="FILE", nargs="?", help="a table or a saved analysis; default: the example"
    )
    run.add_argument(
        "--set",
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="a parameter, a list such as 0.1,0.3, or a further table's file",
    )
    _add_reading_options(run)
    run.add_argument("--by", metavar="COLUMN", help="run once for each value of this column")
    run.add_argument("--example", metavar="NAME", help="another example than the first")
    run.add_argument(
        "--output",
        action="append",
        default=[],
        metavar="FILE",
        help="also write .xlsx, .html, .png, .svg, .csv, or .json to reopen",
    )
    run.add_argument(
        "--table", metavar="NAME", help="the table for a .csv output; default: the estimates"
    )
    run.add_argument(
        "--uncertainty",
        action="append",
        default=[],
        metavar="KIND",
        help="sensitivity, jackknife, bootstrap or monte_carlo",
    )
    run.add_argument(
        "--vary",
        action="append",
        default=[],
        metavar="NAME=SPREAD",
        help="for monte_carlo: a range, as linf=28..33, or a CV, as m=30%%",
    )
    run.add_argument("--replicates", metavar="N", help="default: 1000, or 200 for a slow method")
    run.add_argument("--seed", default="1", metavar="N", help="default: 1")
    run.add_argument("--json", action="store_true", help="print JSON at full precision")
    run.set_defaults(command=_run)
    return parser


# The commands import what they need, so that each starts without waiting for the others' libraries.
def _serve(arguments: argparse.Namespace) -> None:
    from .server import serve

    needs_token = arguments.host is not None and not arguments.no_token
    token = arguments.token or (secrets.token_hex(12) if needs_token else "")
    limit = arguments.max_visitors
    serve(
        arguments.port,
        not arguments.no_browser,
        host=arguments.host,
        token=token,
        most_visitors=max(40, arguments.ready or 0) if limit is None else limit,
        ready=arguments.ready,
        file=arguments.file,
    )


def _list(arguments: argparse.Namespace) -> None:
    from ..widgets import method_named, topics
    from .whereabouts import description, places

    rows = [
        {"name": m.name, "title": m.title, "topic": t.name} for t in topics() for m in t.methods
    ]
    if arguments.method is not None:
        method = method_named(arguments.method)
        (row,) = (row for row in rows if row["name"] == method.name)
        print(json.dumps(row | places(method), indent=2) if arguments.json else description(method))
        return
    lines = (f"{row['topic']:14}{row['name']:25}{row['title']}" for row in rows)
    print(json.dumps(rows, indent=2) if arguments.json else "\n".join(lines))


def _describe(arguments: argparse.Namespace) -> None:
    from .describe import describe

    describe(arguments)


def _practice(arguments: argparse.Namespace) -> None:
    from .practice_command import practice

    practice(arguments)


def _run(arguments: argparse.Namespace) -> None:
    from .run import run

    run(arguments)


def main(argv: Sequence[str] | None = None) -> int:
    if argv is None:
        # As a program. Loading the libraries makes many objects and no garbage, and searching them
        # for some, there and again at the exit, would take a quarter of a short run.
        gc.set_threshold(200_000)
        atexit.register(gc.freeze)
        # The matrices here are small, and further threads would only spin.
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    from ..core import InputError, console

    console.spell_out_missing_symbols()
    parser = _parser()
    arguments, rest = parser.parse_known_args(argv)
    # Before Python 3.12, argparse loses an optional FILE that comes after an option.
    if len(rest) == 1 and not rest[0].startswith("-") and getattr(arguments, "file", "") is None:
        arguments.file = rest.pop()
    if rest:
        parser.error(f"unrecognized arguments: {' '.join(rest)}")
    try:
        arguments.command(arguments)
        sys.stdout.flush()
    except InputError as error:
        print(f"fishwidgets: {error}", file=sys.stderr)
        return 2
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except KeyboardInterrupt:
        return 130
    return 0
