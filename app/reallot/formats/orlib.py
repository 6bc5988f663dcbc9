"""A generalized assignment problem in OR-Library's format.

The file is whole numbers, and line breaks mean nothing: the counts of suppliers and of requests; the costs, a supplier
a row; the times likewise; each supplier's capacity.
"""

from __future__ import annotations

import re
from itertools import islice

import numpy as np

from reallot.errors import BadInput, Fault
from reallot.formats.text import decode
from reallot.solver.problem import MAX_TOTAL, Problem

# Below 10^12. A spreadsheet may add ".0"; three zeros could be a thousands group, and are refused.
WHOLE_NUMBER = re.compile(r"\+?0*([0-9]{1,12})(?:\.0{1,2})?")
# Ctrl-Z ends files that passed through DOS, and a byte-order mark is left inside ones that were joined.
WORD = re.compile(r"[^\s\x1a\ufeff]+")
SHOWN_CHARACTERS = 30


def read_orlib(data: bytes) -> Problem:
    file = _File(decode(data))
    suppliers, requests = file.counts()
    cells = suppliers * requests
    numbers = file.numbers(2 + 2 * cells + suppliers)
    costs, times, capacities = np.split(np.array(numbers[2:], np.int64), [cells, 2 * cells])
    if max(costs.sum(dtype=float), times.sum(dtype=float)) >= MAX_TOTAL:
        raise BadInput(Fault("", "the costs or the times add up to more than 2^62; use a larger unit"))
    return Problem.from_matrices(costs.reshape(suppliers, requests), times.reshape(suppliers, requests), capacities)


class _File:
    def __init__(self, text: str) -> None:
        self.text = text
        self.words: list[str] = WORD.findall(text)

    def counts(self) -> tuple[int, int]:
        if not self.words:
            raise BadInput(Fault("", "the file is empty; it should begin with the counts of suppliers and of requests"))
        suppliers = self._number(0)
        if len(self.words) == 1:
            raise self._error(1, "the file ends before it")
        requests = self._number(1)
        if not (suppliers and requests):
            raise self._error(1 if suppliers else 0, "must be at least 1")
        return suppliers, requests

    def numbers(self, due: int) -> list[int]:
        found = len(self.words)
        numbers = [self._number(index) for index in range(min(due, found))]
        need = f"{numbers[0]} suppliers and {numbers[1]} requests need {due} numbers, and it has {found}"
        if found < due:
            raise self._error(found, f"the file ends before it; {need}")
        if found > due:
            raise self._error(
                due, f"the file goes on; {need}. A file holds one problem, with no count of problems on top"
            )
        return numbers

    def _number(self, index: int) -> int:
        word = self.words[index]
        if match := WHOLE_NUMBER.fullmatch(word):
            return int(match[1])
        shown = repr(word[:SHOWN_CHARACTERS])
        if re.fullmatch(r"-[0-9]+", word):
            raise self._error(index, f"{shown} is negative")
        if re.fullmatch(r"[0-9]+", word):
            raise self._error(index, f"{shown} is too large; numbers must be below 10^12")
        raise self._error(index, f"{shown} is not a whole number; write plain digits, with spaces between numbers")

    def _error(self, index: int, cause: str) -> BadInput:
        word = next(islice(WORD.finditer(self.text), min(index, len(self.words) - 1), None))
        line = 1 + len(re.findall(r"\r\n?|\n", self.text[: word.start()]))
        return BadInput(Fault(f"line {line}, {self._meaning(index)}", cause))

    def _meaning(self, index: int) -> str:
        if index < 2:
            return f"the count of {'requests' if index else 'suppliers'}"
        suppliers, requests = self._number(0), self._number(1)
        matrix, cell = divmod(index - 2, suppliers * requests)
        if matrix < 2:
            supplier, request = divmod(cell, requests)
            return f"the {'time' if matrix else 'cost'} of request {request + 1} at supplier {supplier + 1}"
        supplier = index - 2 - 2 * suppliers * requests
        return f"the capacity of supplier {supplier + 1}" if supplier < suppliers else "after the last capacity"
