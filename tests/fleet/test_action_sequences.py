"""Random runs of what engineers do to an inventory. Each action is done whole or refused whole."""

import json
import random

import pytest
from django.urls import reverse

from inventory.sources.models import Inventory
from inventory.sources.services.results import inventory_dossier, inventory_file
from inventory.sources.summaries import inventory_tonnes
from methods.core.inventory import calculate
from tests.fleet.depots import KAMAZ, MAZ

STEPS = 45


class Engineer:
    """Keeps its own account of which sites exist, and of which are variants of one another."""

    def __init__(self, yard, chance):
        self.yard, self.chance, self.inventory = yard, chance, yard.inventory
        self.family = {site.uid: site.uid for site in self.sites()}
        self.live, self.binned = set(self.family), []

    def sites(self):
        return list(self.inventory.live_sites())

    def send(self, method, route, pk, **body):
        """The answer, or None for a refusal."""
        url = reverse(route, args=[pk])
        answer = self.yard.api.client.generic(method, url, json.dumps(body), "application/json")
        assert answer.status_code in (200, 201, 204, 400), answer.content.decode()
        return None if answer.status_code == 400 else answer

    def save(self, site, **changes):
        return self.send("PUT", "api-site", site.pk, version=site.version, site=site.entry | changes)

    def edit(self, site):
        return self.save(site, working_days=self.chance.randint(1, 28))

    def link(self, site):
        to = self.chance.choice(self.sites()).number
        return self.save(site, link=None if site.link_to else {"to": to, "simultaneous": to % 2 == 0})

    def renumber(self, site):
        return self.save(site, number=self.chance.randint(6001, 6009))

    def change_shop(self, site):
        return self.save(site, shop=3 - site.shop)

    def copy(self, site, as_variant=False):
        answer = self.send("POST", "api-site-copy", site.pk, as_variant=as_variant)
        uid = answer.json()["site"]["id"]
        self.live.add(uid)
        self.family[uid] = self.family[site.uid] if as_variant else uid
        return answer

    def make_variant(self, site):
        return self.copy(site, as_variant=True)

    def make_main(self, site):
        return self.send("POST", "api-site-main", site.pk)

    def delete(self, site):
        if len(self.live) == 1:
            return None
        self.live.remove(site.uid)
        self.binned.append(site)
        return self.send("DELETE", "api-site", site.pk)

    def restore(self, _):
        if not self.binned:
            return None
        site = self.binned.pop(self.chance.randrange(len(self.binned)))
        self.live.add(site.uid)
        return self.send("POST", "api-site-restore", site.pk)

    def copy_year(self, _):
        tonnes = inventory_tonnes(self.inventory)
        answer = self.send("POST", "api-inventory-copy", self.inventory.pk, year=self.inventory.year + 1)
        self.inventory, self.binned = Inventory.objects.get(pk=answer.json()["id"]), []
        inventory_dossier(self.inventory)
        assert inventory_tonnes(self.inventory) == pytest.approx(tonnes)
        return answer

    def update_from_fleet(self, _):
        self.yard.set_fleet(*(line | {"count": self.chance.randint(1, 30)} for line in (KAMAZ, MAZ)))
        return self.yard.answer(True, self.inventory.pk)

    def links(self):
        """Between families, among the sites that the totals count."""
        counted = {site.key[:3]: site for site in self.sites() if site.is_counted}
        return {
            (self.family[site.uid], self.family[counted[site.area, site.shop, site.link_to].uid])
            for site in counted.values()
            if site.link_to
        }

    def counted_families(self):
        return {self.family[site.uid] for site in self.sites() if site.is_counted}


KEEPING_LINKS = ["edit", "renumber", "change_shop", "make_variant", "copy_year", "update_from_fleet"]
ACTIONS = [*KEEPING_LINKS, *["link", "delete", "restore", "make_main"] * 2, "make_variant", "copy"]


@pytest.mark.parametrize("seed", range(4))
def test_totals_equal_a_fresh_calculation_and_no_site_is_lost(yard, seed):
    yard.set_fleet(KAMAZ, MAZ)
    yard.make()
    chance = random.Random(seed)
    engineer, done = Engineer(yard, chance), []
    for action in chance.choices(ACTIONS, k=STEPS):
        before, links, counted = (
            inventory_file(engineer.inventory),
            engineer.links(),
            engineer.counted_families(),
        )
        is_done = getattr(engineer, action)(chance.choice(engineer.sites()))
        done += [action] * bool(is_done)
        inventory, sites = engineer.inventory, engineer.sites()
        file = inventory_file(inventory)
        assert is_done or file == before, done

        fresh = calculate(file, inventory.edition.load())
        assert inventory_dossier(inventory).results == json.loads(json.dumps(fresh)), done
        tonnes = {key: figures["gross_t"] for key, figures in fresh["totals"].items()}
        assert inventory_tonnes(inventory) == pytest.approx(tonnes), done

        assert {site.uid for site in sites} == engineer.live, done
        families = {engineer.family[site.uid] for site in sites}
        placed = {(engineer.family[site.uid], site.key[:3]) for site in sites}
        assert len(placed) == len(families) == len({place for _, place in placed}), done
        assert counted & families <= engineer.counted_families(), done
        assert action not in KEEPING_LINKS or engineer.links() == links, done
    assert len(done) > STEPS / 2
