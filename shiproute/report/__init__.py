"""What a report says, and its numbers as a workbook or CSV. `gui.pdf` draws it."""

REPORT_KINDS = {"PDF": ".pdf", "Workbook": ".xlsx", "CSV": ".csv"}
