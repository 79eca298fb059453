from inventory.operations.demo import Demo, roads
from inventory.sources.summaries import statuses


def test_the_demo_is_sound_and_shows_a_misprint_and_a_saving(api, engineer):
    demo = Demo({"engineer": engineer})
    roads.populate(demo)
    found = statuses(demo.inventories.values()).values()
    assert [(each.sites, each.errors, each.warnings) for each in found] == [(2, 0, 0), (9, 0, 0)]
    earthworks = demo.inventories["roads"].sites.first()
    assert "5,48" in api.page("site-explanation", earthworks.pk, substance="0337", figure="gross_t")
    present, proposed = demo.inventories["streets"].sites.filter(number=1).order_by("variant")
    assert proposed.total_t < present.total_t
