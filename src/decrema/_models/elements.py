"""A model's table of elements, whether it came as a DataFrame, as JSON or as a sheet."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from decrema._support.messages import shown
from decrema.errors import InvalidInput

_FLAGS = {"true": True, "false": False, "1": True, "0": False, "1.0": True, "0.0": False}


@dataclass(frozen=True)
class Elements:
    """Rows with an `index` of labels. A table that the model lacks is an empty one."""

    name: str
    index: Sequence[Any] = ()
    columns: Mapping[Any, Any] = field(default_factory=dict)  # of lists or Series

    @classmethod
    def of_frame(cls, name: str, frame: Any) -> "Elements":
        return cls(name) if frame is None else cls(name, frame.index.tolist(), dict(frame.items()))

    def __len__(self) -> int:
        return len(self.index)

    def values(self, column: str, *, required: bool = True) -> list[Any]:
        """Plain values, with None for a blank."""
        if column not in self.columns:
            if required and len(self):
                raise InvalidInput(f"the table {self.name} has no column {column}")
            return [None] * len(self)
        own = self.columns[column]
        if isinstance(own, list):
            return own
        return [None if gap else value for value, gap in zip(own.tolist(), own.isna(), strict=True)]

    def flags(self, column: str, default: bool) -> NDArray[np.bool_]:
        """The default stands in for a column that is missing, not for a blank."""
        if column not in self.columns:
            return np.full(len(self), default)
        flags = [_FLAGS.get(str(value).lower()) for value in self.values(column)]
        if None in flags:
            raise self.error(flags.index(None), column, "is not true or false")
        return np.array(flags, dtype=bool)

    def numbers(self, column: str, default: Any = math.nan) -> NDArray[np.float64]:
        """The default, one number or one for each row, stands in for blanks."""
        numbers = np.full(len(self), math.nan)
        for row, value in enumerate(self.values(column, required=False)):
            try:
                numbers[row] = math.nan if value is None else float(value)
            except (TypeError, ValueError, OverflowError):
                raise self.error(row, column, "is not a number") from None
        return np.where(np.isnan(numbers), default, numbers)

    def equals(self, column: str, value: str) -> NDArray[np.bool_]:
        return np.array([own == value for own in self.values(column, required=False)], dtype=bool)

    def where(self, chosen: NDArray[np.bool_]) -> "Elements":
        """Only these rows."""
        rows = np.flatnonzero(chosen).tolist()
        columns = {
            name: [own[row] for row in rows] if isinstance(own, list) else own.iloc[rows]
            for name, own in self.columns.items()
        }
        return Elements(self.name, [self.index[row] for row in rows], columns)

    def positions(self) -> dict[Any, int]:
        """The row of each label."""
        positions: dict[Any, int] = {}
        for row, label in enumerate(self.index):
            if label is None or isinstance(label, list | dict):
                raise InvalidInput(f"row {row} of the table {self.name} has no usable label")
            if positions.setdefault(label, row) != row:
                raise InvalidInput(f"{self.name} {shown(label)} is declared twice")
        return positions

    def refer(self, column: str, positions: Mapping[Any, int]) -> NDArray[np.int32]:
        """For each row, the position of what its column names."""
        rows = np.empty(len(self), dtype=np.int32)
        for row, label in enumerate(self.values(column)):
            try:
                rows[row] = positions[label]
            except (KeyError, TypeError):
                raise self.error(row, column, "is not declared") from None
        return rows

    def error(self, row: int, column: str, fault: str) -> InvalidInput:
        value, label = self.values(column)[row], self.index[row]
        found = "is blank" if value is None else f"{shown(value)} {fault}"
        return InvalidInput(f"{self.name} {shown(label)}: its {column} {found}")
