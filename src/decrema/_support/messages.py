"""Values, counts and options as messages give them."""

import reprlib
import shlex
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

KEEPS_SUCH_EDGES = "keeps such edges"  # marks the note that inactive edges were left out

_LONGEST = 60
# It looks at no more of a large collection than a message has room for.
_BOUNDED = reprlib.Repr()
_BOUNDED.maxstring = _BOUNDED.maxother = _BOUNDED.maxlong = 2 * _LONGEST
_BOUNDED.maxlist = _BOUNDED.maxtuple = 12
_BOUNDED.maxlevel = 3
_names_flags = ContextVar("names_flags", default=False)
_OTHER_FLAGS = {"sources": "source", "num_nodes": "nodes"}


def shown(value: object) -> str:
    """Any value, quoted and short enough for a message."""
    try:
        text = repr(value[:_LONGEST]) if isinstance(value, str) else _BOUNDED.repr(value)
    except ValueError:  # Python refuses to spell out an integer of thousands of digits
        return f"<a huge {type(value).__name__}>"
    return text if len(text) <= _LONGEST else f"{text[: _LONGEST - 3]}..."


def counted(count: int, noun: str) -> str:
    """Such as "1 edge" and "2,000 edges"."""
    return f"{count:,} {noun}{'s' * (count != 1)}"


def hint_of_left_out(notes: Iterable[str]) -> str:
    """The end of a message about an unknown edge, if the reader noted that it left some out."""
    return next((f" ({note})" for note in notes if KEEPS_SUCH_EDGES in note), "")


def option_name(name: str) -> str:
    """The option as its user knows it: `allow_repeats` in Python, `--allow-repeats` in a shell."""
    return f"--{_OTHER_FLAGS.get(name, name).replace('_', '-')}" if _names_flags.get() else name


def option(name: str, value: object = None) -> str:
    """The option as its user would write it: `columns=(0, 1)`, or `--columns 0,1`."""
    if not _names_flags.get():
        text = f'"{value}"' if isinstance(value, str) and '"' not in value else repr(value)
        return f"{name}={'' if value is None else text}"
    flag = option_name(name)
    if value is None or isinstance(value, bool):
        return f"--no-{flag[2:]}" if value is False else flag
    text = ",".join(map(str, value)) if isinstance(value, tuple) else str(value)
    return f"{flag} {shlex.quote(text)}"


@contextmanager
def naming_flags() -> Iterator[None]:
    """Within the block, messages are for the user of a command."""
    token = _names_flags.set(True)
    try:
        yield
    finally:
        _names_flags.reset(token)
