"""How the deletions of sites rest on each other. Call it inside `site_writes`."""

from inventory.sources.models import Site


def _changed(deleted: Site) -> set[str]:
    return {deleted.uid, deleted.kin.get("heir"), *deleted.dropped_links} - {None}


def _relied_on(deleted: Site) -> set[str]:
    return {deleted.kin.get("main"), *deleted.kin.get("variants", ())} - {None}


def deleted_after(site: Site) -> list[Site]:
    """The later deletions that would have gone another way with the site there, in their order."""
    changed, relied_on, found = _changed(site), _relied_on(site), []
    later = site.inventory.sites.filter(deleted_at__gt=site.deleted_at).order_by("deleted_at")
    for other in later.only("inventory", "uid", "kin", "dropped_links"):
        if _changed(other) & (changed | relied_on) or _relied_on(other) & changed:
            changed |= _changed(other)
            relied_on |= _relied_on(other)
            found.append(other)
    return found


def lost_links(site: Site, *, was_linked: bool) -> str:
    """Which links a site that is coming back has not got again, in words; blank if it has them all."""
    if was_linked and site.link_to is None:
        return (
            f"Участок {site.number:04d} вернулся отдельным источником: прежний основной участок удалён или "
            "изменён. Если связь нужна, задайте её заново."
        )
    linked = site.inventory.live_sites().linked_to(site.key).values("uid")
    apart = site.inventory.sites.filter(uid__in=site.dropped_links).exclude(uid__in=linked)
    if numbers := sorted(set(apart.values_list("number", flat=True))):
        return (
            f"В участок {site.number:04d} больше не входят: {', '.join(f'{n:04d}' for n in numbers)}. "
            "После удаления они менялись. Проверьте данные их источника и, если связь нужна, задайте её заново."
        )
    return ""
