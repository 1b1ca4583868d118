"""What all stored forms share: a version, and a clear refusal of what cannot be opened."""

from collections.abc import Collection
from typing import Any

from decrema._support.messages import shown
from decrema.errors import InvalidInput


def corrupt(noun: str, reason: object) -> InvalidInput:
    """The error for a state that no release could have written."""
    return InvalidInput(f"this stored {noun} is corrupt: {reason}")


def check_version(noun: str, version: object, latest: int) -> None:
    """Refuse a version that this release does not know."""
    if type(version) is not int or version < 1:
        raise corrupt(noun, "it has no version")
    if version > latest:
        raise InvalidInput(
            f"this {noun} was stored as version {shown(version)}, and this release of decrema "
            f"opens up to version {latest}: upgrade decrema"
        )


def fields_of(noun: str, state: Any, latest: int, names: Collection[str]) -> dict[str, Any]:
    """The named fields of a pickled state, which must be a dict with a known version."""
    check_version(noun, state.get("version") if isinstance(state, dict) else None, latest)
    for name in names:
        if name not in state:
            raise corrupt(noun, f"{name} is missing")
    return {name: state[name] for name in names}
