"""The command `decrema`: one module for each subcommand, each a front on `decrema.studies`."""

import os
import signal
import sys
import warnings
from collections.abc import Sequence
from io import TextIOWrapper
from typing import Annotated, Any, NoReturn

import typer

import decrema
from decrema._support.messages import naming_flags
from decrema.cli import demo, divide, inspect, reliability, replay, screen, simulate
from decrema.cli._options import flattened
from decrema.cli._terminal import tell, warn
from decrema.errors import DecremaError

_EXAMPLES = """
Start with:  decrema demo

\b
Examples:
  decrema inspect case118.m
  decrema replay roads.gr failures.csv --watch 17 4020
  decrema screen case118.m --order 2 --report n-2.html
  decrema simulate town.inp --strategy degree
"""


def _print_version(asked: bool) -> None:
    if asked:
        print(f"decrema {decrema.__version__}")
        raise typer.Exit


def _start(
    context: typer.Context,
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version and exit.")
    ] = False,
) -> None:
    """Find what a network hangs on, and what is cut off as its edges and nodes fail."""
    if context.invoked_subcommand is None:
        print(context.get_help())


def _command() -> Any:
    app = typer.Typer(
        add_completion=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    )
    app.callback(invoke_without_command=True, epilog=_EXAMPLES)(_start)
    for module in inspect, replay, screen, simulate, reliability, divide, demo:
        name = module.__name__.rpartition(".")[2]
        parser = replay.WithPairs if module is replay else None
        app.command(name, cls=parser, epilog=module.EXAMPLES)(flattened(getattr(module, name)))
    return typer.main.get_command(app)


def main(arguments: Sequence[str] | None = None) -> NoReturn:
    """Runs the command line and exits: 0 on success, 2 on wrong usage, 1 on any other error."""
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, TextIOWrapper):
            stream.reconfigure(
                encoding=None if stream.isatty() else "utf-8", errors="backslashreplace"
            )
    # Unwinding removes drafts and ends the workers.
    before = signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        with warnings.catch_warnings(), naming_flags():
            warnings.simplefilter("always", decrema.DecremaWarning)
            warnings.showwarning = lambda message, *_: warn(str(message))
            sys.exit(_run(arguments))
    finally:
        signal.signal(signal.SIGTERM, before)


def _run(arguments: Sequence[str] | None) -> int:
    try:
        status = _command().main(arguments, "decrema", standalone_mode=False)
        sys.stdout.flush()
        return int(status or 0)
    except KeyboardInterrupt:
        return 128 + signal.SIGINT
    except BrokenPipeError:
        _discard_output()
        return 0
    except SystemExit as ended:
        if isinstance(ended.__context__, BrokenPipeError):  # Typer and Rich turn it into this
            _discard_output()
            return 0
        raise
    except Exception as error:
        if os.environ.get("DECREMA_TRACEBACK"):
            raise
        tell(_explained(error), "error")
        if isinstance(error, OSError) and error.filename is None:
            _discard_output()
        return int(getattr(error, "exit_code", 1))


def _explained(error: Exception) -> str:
    if isinstance(error, DecremaError):
        return str(error)
    if isinstance(error, MemoryError):
        return "there is not enough memory"
    if isinstance(error, OSError):
        return (
            f"{error.filename}: {error.strerror}"
            if error.filename
            else error.strerror or str(error)
        )
    if hasattr(error, "format_message"):  # Typer's, whose classes differ between its releases
        context = getattr(error, "ctx", None)
        command = context.command_path if context else "decrema"
        return f"{error.format_message()} (see '{command} --help')"
    return f"unexpected {type(error).__name__}: {error} (DECREMA_TRACEBACK=1 shows where)"


def _discard_output() -> None:
    """What is still buffered would fail again, noisily, when Python exits."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
