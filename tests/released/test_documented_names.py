"""What the docs of 1.0.0 named beyond the imports in its `interface.json`."""

from importlib import import_module

import pytest

NAMED = {
    "methods.core.terms": ["Term", "total", "largest"],
    "methods.core.paperwork": ["InventoryPaperwork", "SitePaperwork"],
    "methods.editions.rules": ["OPEN"],
    "methods.fleet.columns": ["MEANINGS"],
    "methods.samples": ["sample_inventory"],
    "reports.kinds": ["KINDS"],
}


@pytest.mark.parametrize("path", NAMED)
def test_it_is_where_the_docs_said(path):
    module = import_module(path)
    assert [name for name in NAMED[path] if not hasattr(module, name)] == []
