"""Spreadsheets in and out.

A file becomes a `Sheet` of cells (`read_csv`, `read_xlsx`), and a sheet becomes records as JSON would state them
(`records`). From there on, the schema and the checks are the ones that JSON goes through.
"""

from reallot.formats.spreadsheets.options import DateOrder, DecimalMark, Options
from reallot.formats.spreadsheets.reading import Contents, is_workbook, read_files, read_table, read_workbook
from reallot.formats.spreadsheets.writing import Format, plan_workbook, scenario_workbook, write_table

__all__ = [
    "Contents",
    "DateOrder",
    "DecimalMark",
    "Format",
    "Options",
    "is_workbook",
    "plan_workbook",
    "read_files",
    "read_table",
    "read_workbook",
    "scenario_workbook",
    "write_table",
]
