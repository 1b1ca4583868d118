"""Values and counts as messages give them."""

import reprlib

_LONGEST = 60
# It looks at no more of a large collection than a message has room for.
_BOUNDED = reprlib.Repr()
_BOUNDED.maxstring = _BOUNDED.maxother = _BOUNDED.maxlong = 2 * _LONGEST
_BOUNDED.maxlist = _BOUNDED.maxtuple = 12
_BOUNDED.maxlevel = 3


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
