"""The tables of a MATPOWER case, and which of their columns its code may change."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from operator import itemgetter
from typing import Any

import numpy as np
from numpy.typing import NDArray

from decrema._support.messages import shown
from decrema.io._text.matlab import Edit, Script, constant
from decrema.io._text.source import Source

SAVECASE = "load the case in MATPOWER and write it out with savecase"

# The columns of each table, from 1. Those of the first three have these names in a case's code.
_HEADINGS = {
    "bus": "BUS_I BUS_TYPE PD QD GS BS BUS_AREA VM VA BASE_KV ZONE VMAX VMIN LAM_P LAM_Q MU_VMAX "
    "MU_VMIN",
    "gen": "GEN_BUS PG QG QMAX QMIN VG MBASE GEN_STATUS PMAX PMIN PC1 PC2 QC1MIN QC1MAX QC2MIN "
    "QC2MAX RAMP_AGC RAMP_10 RAMP_30 RAMP_Q APF MU_PMAX MU_PMIN MU_QMAX MU_QMIN",
    "branch": "F_BUS T_BUS BR_R BR_X BR_B RATE_A RATE_B RATE_C TAP SHIFT BR_STATUS ANGMIN ANGMAX "
    "PF QF PT QT MU_SF MU_ST MU_ANGMIN MU_ANGMAX",
    "switch": "f_bus t_bus psw qsw state thermal_rating status",
    "bus3p": "busid type",
    "line3p": "brid fbus tbus status",
    "xfmr3p": "xfid fbus tbus status",
    "buslink": "linkid busid bus3pid status",
    "load3p": "ldid ldbus status Pd1 Pd2 Pd3",
    "gen3p": "genid gbus status",
}
_COLUMNS = {
    table: {name: number for number, name in enumerate(names.split(), start=1)}
    for table, names in _HEADINGS.items()
}
_CONSTANTS = _COLUMNS["bus"] | _COLUMNS["gen"] | _COLUMNS["branch"]
_LAST_SUBSCRIPT = re.compile(r",\s*+(?:\[([\w:,\s]*+)\]|([\w:\s]++))\s*+\Z")
_LEAVES_TABLES_ALONE = re.compile(r"toggle_\w++\s*+\(|struct(\s*+\(\s*+\))?\Z")


@dataclass
class Table:
    source: Source
    name: str
    rows: list[list[str]]
    lines: Sequence[Any]  # None in a binary file

    def __len__(self) -> int:
        return len(self.rows)

    def numbers(self, column: str | int) -> NDArray[np.float64]:
        """A column by name or number; NaN where it is absent or holds no constant."""
        number = _COLUMNS[self.name][column] if isinstance(column, str) else column
        try:
            fields = list(map(itemgetter(number - 1), self.rows))
        except IndexError:
            return np.full(len(self), np.nan)
        try:
            return np.fromiter(map(float, fields), np.float64, len(fields))
        except ValueError:
            return np.fromiter(map(constant, fields), np.float64, len(fields))

    def integers(self, column: str) -> NDArray[np.int64]:
        """A column without which the network is unknown."""
        number = _COLUMNS[self.name][column]
        if self.rows and number > len(self.rows[0]):
            cause = f"this {self.name} row stops before column {number}, {column}"
            raise self.source.error(cause, self.lines[0])
        values = self.numbers(column)
        is_whole = (values == np.floor(values)) & (abs(values) < 2**53)
        if not is_whole.all():
            row = is_whole.argmin()
            cause = f"{column} must be a whole number, not {shown(self.rows[row][number - 1])}"
            raise self.source.error(cause, self.lines[row])
        return values.astype(np.int64)


class Case:
    """Version 2 keeps the tables in the fields of one variable, and version 1 in variables."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self._script = script = Script(source.data.decode())
        self._tables: dict[str, Table] = {}
        holders = [
            name.removesuffix(".bus")
            for name in (*script.matrices, *script.edits)
            if name.endswith(".bus")
        ]
        if script.result in holders:
            holders = [script.result]
        self._holder = holders[0] if holders else "" if "bus" in script.matrices else script.result
        self._prefix = f"{self._holder}." if self._holder else ""
        for name in "bus", "branch", "gen":
            self._require(name)
        if script.unclosed_line:
            source.warn(
                "a bracket is never closed: the file may be cut short", script.unclosed_line
            )

    @cached_property
    def names(self) -> list[str]:
        """Of the tables that are written out and have rows."""
        return [
            name.removeprefix(self._prefix)
            for name, matrix in self._script.matrices.items()
            if name.startswith(self._prefix) and matrix.body.strip(" \t\n;")
        ]

    def has(self, name: str) -> bool:
        return self._prefix + name in self._script.matrices

    def table(self, name: str) -> Table:
        """One that is absent has no rows."""
        if name not in self._tables:
            matrix = self._script.matrices.get(self._prefix + name)
            rows, lines = matrix.rows() if matrix else ([], [])
            if name in _COLUMNS and len(set(map(len, rows))) > 1:
                odd = next(i for i, row in enumerate(rows) if len(row) != len(rows[0]))
                cause = f"this {name} row has {len(rows[odd])} cells, and the first {len(rows[0])}"
                raise self.source.error(cause, lines[odd])
            self._tables[name] = Table(self.source, name, rows, lines)
        return self._tables[name]

    def first_change(self, name: str, columns: Collection[str]) -> int | None:
        """The line of the first code that may change one of these columns, or add or drop rows."""
        numbers = [_COLUMNS[name][column] for column in columns]
        lines = (edit.line for edit in self._edits(name) if self._touches(edit, name, numbers))
        return min(lines, default=None)

    def _edits(self, name: str) -> list[Edit]:
        """All the code that may reach a table after it was written out."""
        script = self._script
        holders = {self._holder, script.result} - {None, ""} if self._holder else set()
        own = {self._prefix + name} | {f"{holder}.{name}" for holder in holders}
        edits = [edit for path in own for edit in script.edits.get(path, ())]
        matrix = script.matrices.get(self._prefix + name)
        if matrix or name in ("bus", "branch", "gen"):
            edits += [
                edit._replace(subscript=None)
                for path in ("", *holders)
                for edit in script.edits.get(str(path), ())
                if (not matrix or edit.order > matrix.order)
                and edit.value not in holders
                and not _LEAVES_TABLES_ALONE.match(edit.value)
            ]
        return sorted(edits, key=lambda edit: edit.order)

    def _require(self, name: str) -> None:
        if self.has(name):
            return
        own = self._script.edits.get(self._prefix + name, [])
        if own and not own[0].is_closed:
            cause = f"the {name} table is never closed: is the file cut short?"
            raise self.source.error(cause, own[0].line)
        if name == "gen" and not (own and own[0].value.startswith("[")):
            return
        if edits := [edit for edit in self._edits(name) if own or "(" in edit.value]:
            cause = f"the {name} table is computed, and code is not run: {SAVECASE}"
            raise self.source.error(cause, edits[0].line)
        cause = f"there is no table 'mpc.{name} = [...]': the file may be cut short"
        raise self.source.error(cause, self.source.last_line)

    def _touches(self, edit: Edit, table: str, numbers: list[int]) -> bool:
        if re.match(r"scale_load\b", edit.value):
            return table == "bus" and _CONSTANTS["PD"] in numbers
        last = edit.subscript and _LAST_SUBSCRIPT.search(edit.subscript[-200:])
        if not last or re.search(r"\bend\s*+\+", edit.subscript or ""):
            return True
        for span in re.sub(r"\s*:\s*", ":", last[1] or last[2] or "").replace(",", " ").split():
            bounds = [self._number(word) for word in span.split(":")]
            known = [bound for bound in bounds if bound is not None]
            if len(known) < len(bounds) or any(min(known) <= n <= max(known) for n in numbers):
                return True
        return False

    def _number(self, word: str) -> int | None:
        """What a word in a subscript stands for, if that is certain."""
        if word in self._script.matrices:
            return None
        if given := self._script.edits.get(word):
            word = given[0].value if len(given) == 1 and given[0].subscript is None else ""
        return int(word) if re.fullmatch("[0-9]{1,9}", word) else _CONSTANTS.get(word)


class SavedCase(Case):
    """The tables of a .mat file, which has no code."""

    def __init__(self, source: Source, arrays: Mapping[str, NDArray[Any]]) -> None:
        for name in "bus", "branch":
            if name not in arrays:
                raise source.error(f"the {name} table of this case does not hold numbers")
        self.source, self._arrays = source, arrays
        self.names = [name for name, array in arrays.items() if array.size]

    def has(self, name: str) -> bool:
        return name in self._arrays

    def table(self, name: str) -> Table:
        rows = self._arrays[name].tolist() if name in self.names else []
        return Table(self.source, name, rows, [None] * len(rows))

    def first_change(self, name: str, columns: Collection[str]) -> int | None:
        return None
