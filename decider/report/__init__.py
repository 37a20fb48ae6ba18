"""The report: a plan as PDF, HTML or a materials list."""

from decider.report.writing import report_pdf, write_report

__all__ = ["report_pdf", "write_report"]
