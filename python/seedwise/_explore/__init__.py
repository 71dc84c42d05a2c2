"""`seedwise explore`: a local page on which to ask the questions by clicking.

Bokeh serves the page, keeps it in step with this process, and draws the plots. From the outside in:

    server, transfers   who may connect; uploads and downloads
    tab, panels         what one browser tab shows; page/ has its markup
    network_plot, chart the two plots; overlay and view help the first
    workspace, job      the state that all tabs share, and the work that each change starts
    form, data, ask     the controls; the files as they were read; one run, and the command that repeats it
    answers, picture    a result in words, and in colours; price says what pins and bans cost
"""

from __future__ import annotations

import argparse
import sys
from pathlib import Path

DEFAULT_PORT = 8765


def _port(text: str) -> int:
    if not text.isdecimal() or int(text) > 65535:
        raise argparse.ArgumentTypeError(f"{text!r} is no port. Give a number from 0 to 65535.")
    return int(text)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="seedwise explore", description="Opens a page, on this computer alone, to explore a network in."
    )
    parser.add_argument("file", metavar="FILE", nargs="?", help="a network to start with; or drop one on the page")
    parser.add_argument(
        "--port", metavar="N", type=_port, help=f"0 takes a free one; default: {DEFAULT_PORT} if that is free"
    )
    parser.add_argument("--no-browser", action="store_true", help="only print the address")
    return parser


def _has_bokeh() -> bool:
    try:
        import bokeh
    except ImportError:
        return False
    return tuple(map(int, bokeh.__version__.split(".")[:2])) >= (3, 8)


def _refuse(message: str) -> int:
    print(f"error: {message}", file=sys.stderr)
    return 2


def main(argv: list[str]) -> int:
    """Serves the page until Ctrl-C, and returns the exit status."""
    arguments = _parser().parse_args(argv)
    if not _has_bokeh():
        return _refuse("`seedwise explore` needs Bokeh 3.8 or later.\nInstall it with: pip install 'seedwise[explore]'")
    if arguments.file is not None and not Path(arguments.file).is_file():
        return _refuse(f"{arguments.file}: there is no such file.\nName one, or leave it out and drop it on the page.")

    from .server import listen, serve

    try:
        sockets = listen([DEFAULT_PORT, 0] if arguments.port is None else [arguments.port])
    except OSError as error:
        return _refuse(f"Cannot listen on port {arguments.port}: {error.strerror}.\nUse --port 0 for a free one.")
    serve(sockets, arguments.file, open_browser=not arguments.no_browser)
    return 0
