"""Form 2-ТП as JSON data: the printed figures, with 0 for a dash."""

from typing import Any

from reports.documents.form_2tp.form import AirForm, Row, Tally
from reports.documents.form_2tp.tonnes import Tonnes


def form_data(form: AirForm) -> dict[str, Any]:
    return {
        "section1": _by_number(form.section1),
        "section2": {row.code: _printed(row.cells["2"]) for row in form.section2},
        "section3": _by_number(form.section3),
        "section4": {number: measure.model_dump() for number, measure in form.section4.items()},
        "section5": _by_number(form.section5),
        "left_out_t": form.left_out_t,
        "part_of_year": [vars(each) for each in form.part_of_year],
        "without_row_t": form.without_row.by_substance,
        "filing": vars(form.filing),
        "remarks": [*form.remarks, *filter(None, [form.without_row.warning])],
    }


def _by_number(rows: list[Row]) -> dict[str, dict[str, float]]:
    return {row.number: {column: _printed(cell) for column, cell in row.cells.items()} for row in rows}


def _printed(cell: Tonnes | Tally) -> float:
    return cell.printed if isinstance(cell, Tally) else float(cell.printed)
