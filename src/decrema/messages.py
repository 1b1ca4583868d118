"""Values and counts as messages give them."""


def shown(value: object) -> str:
    """Any value, quoted and short enough for a message."""
    try:
        text = repr(value[:80] if isinstance(value, str) else value)
    except ValueError:  # Python refuses to spell out an integer of thousands of digits
        return f"<a huge {type(value).__name__}>"
    return text if len(text) <= 60 else f"{text[:57]}..."


def counted(count: int, noun: str) -> str:
    """Such as "1 edge" and "2,000 edges"."""
    return f"{count:,} {noun}{'s' * (count != 1)}"
