"""A report to a file of the kind that its name says. Only a PDF loads Qt."""

import sys
import threading
from pathlib import Path

from shiproute.base.errors import InputError
from shiproute.report import REPORT_KINDS
from shiproute.report.content import Report
from shiproute.report.sheets import write_report_csv, write_report_workbook


def write_report(report: Report, path: str | Path) -> None:
    """Write a PDF, or the same numbers as a workbook (.xlsx) or CSV. None of them needs a display."""
    path = Path(path)
    write = {".pdf": _write_pdf, ".xlsx": write_report_workbook, ".csv": write_report_csv}.get(path.suffix.lower())
    if write is None:
        raise InputError(f"{path}: a report's name must end in {', '.join(REPORT_KINDS.values())}.")
    write(report, path)


def _write_pdf(report: Report, path: Path) -> None:
    try:
        from PySide6.QtGui import QFontDatabase
        from PySide6.QtWidgets import QApplication

        from shiproute.gui.pdf.document import write_report_pdf
    except ImportError as error:
        raise InputError(f"{path}: a PDF needs Qt, which cannot be loaded ({error}). Write .xlsx instead.") from error
    if QApplication.instance() is None:
        if threading.current_thread() is not threading.main_thread():
            raise InputError(f"{path}: write the first PDF from the main thread, where Qt must start.")
        # Elsewhere Qt finds the system's fonts only on the system's own platform.
        QApplication(["shiproute", *(["-platform", "offscreen"] if sys.platform == "linux" else [])])
    if not QFontDatabase.families():
        raise InputError(f"{path}: a PDF needs a font, and this computer has none. Install one, or write .xlsx.")
    write_report_pdf(report, path)
