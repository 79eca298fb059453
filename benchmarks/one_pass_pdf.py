"""`python -m benchmarks.one_pass_pdf FILE OUTPUT`: the report from one run of WeasyPrint."""

import sys
from pathlib import Path

from methods.core.builtin import builtin_edition
from methods.explaining.dossier import dossier_from_file
from methods.jsonfile import load_json
from reports.documents.calculation.report import calculation_report
from reports.documents.options import ExportOptions
from reports.writers.blocks import no_progress
from reports.writers.pdf import write_pdf_in_one_pass

if __name__ == "__main__":
    file, output = map(Path, sys.argv[1:])
    dossier = dossier_from_file(load_json(file.read_bytes()), builtin_edition())
    output.write_bytes(write_pdf_in_one_pass(calculation_report(dossier, ExportOptions(), no_progress)))
