"""Spreadsheets in and out.

A file becomes a `Sheet` of cells (`read_csv`, `read_xlsx`, `read_xls_ods`). Its `header` says which column is which,
and its rows become records as JSON would state them (`sheet_reader`, then `one_unit`, `lots` and `orders`). From there
on, the schema and the checks are the ones that JSON goes through.
"""

from reallot.formats.spreadsheets.contents import Contents
from reallot.formats.spreadsheets.known import Known
from reallot.formats.spreadsheets.measures import ratio
from reallot.formats.spreadsheets.options import DateOrder, DecimalMark, Options, read_choices
from reallot.formats.spreadsheets.reading import is_workbook, read_files, read_table, read_workbook
from reallot.formats.spreadsheets.writing import Format, plan_workbook, scenario_workbook, write_table

__all__ = [
    "Contents",
    "DateOrder",
    "DecimalMark",
    "Format",
    "Known",
    "Options",
    "is_workbook",
    "plan_workbook",
    "ratio",
    "read_choices",
    "read_files",
    "read_table",
    "read_workbook",
    "scenario_workbook",
    "write_table",
]
