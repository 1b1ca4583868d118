"""The stored form of a study's result: its fields, and a version.

Version 1 is a bare dict of the fields, with no version. A field that came later has a default.
"""

from dataclasses import MISSING, fields
from typing import Any

from decrema._support.versions import check_version, corrupt

VERSION = 2


class StoredResult:
    """A base for dataclasses that users pickle."""

    def __getstate__(self: Any) -> dict[str, Any]:
        return {"version": VERSION} | {each.name: getattr(self, each.name) for each in fields(self)}

    def __setstate__(self: Any, state: Any) -> None:
        noun = type(self).__name__
        check_version(noun, state.get("version", 1) if isinstance(state, dict) else None, VERSION)
        for each in fields(self):
            if each.name in state:
                vars(self)[each.name] = state[each.name]
            elif each.default_factory is not MISSING:
                vars(self)[each.name] = each.default_factory()
            elif each.default is MISSING:
                raise corrupt(noun, f"{each.name} is missing")
