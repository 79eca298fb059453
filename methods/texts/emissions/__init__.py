"""Finds the results in a report made elsewhere. docs/other-reports.md has the rules."""

from methods.texts.emissions.choosing import ReportedSource
from methods.texts.emissions.report import Report, read_report, report_of
from methods.texts.emissions.tables import ResultRow, ResultTable

__all__ = ["Report", "ReportedSource", "ResultRow", "ResultTable", "read_report", "report_of"]
