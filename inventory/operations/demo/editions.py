from inventory.coefficients.inputs import CellEdit, CellEdits, NewProposal
from inventory.coefficients.services.drafts import cells_edit, draft_create
from inventory.coefficients.services.proposals import proposal_create
from inventory.operations.demo import Demo
from methods.models import Edition

_EXAMPLE = "Пример для демонстрации, не из методики"
_TABLE, _ROW = "vehicle_factors", "truck|cis|4|diesel|run"


def populate(demo: Demo) -> None:
    """Both values are invented and say so. Neither is published, and no cell is marked as checked."""
    admin, builtin = demo.users["admin"], Edition.objects.builtin()
    warm, cold = (builtin.load().cell(_TABLE, _ROW, f"CO|{period}").value for period in ("warm", "cold"))
    edit = CellEdit(cell=f"{_TABLE}:{_ROW}:CO|cold", value=round(cold + 0.1, 1), was=cold)
    draft = draft_create(admin, "Пример черновика (демо, не публикуйте)", builtin)
    cells_edit(admin, draft, CellEdits(source=_EXAMPLE, cells=[edit]))
    proposed = NewProposal(
        cell=f"{_TABLE}:{_ROW}:CO|warm", value=round(warm + 0.1, 1), book=_EXAMPLE, page="0"
    )
    proposal_create(demo.users["engineer"], builtin, proposed)
