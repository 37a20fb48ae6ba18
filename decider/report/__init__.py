"""The report: a plan as PDF, HTML or a materials list."""
