from copy import deepcopy

from inventory.sources.services.sites import site_save


def edit(user, site, group=None, **fields):
    """Save as the editor does, changing fields of the site or of its first group."""
    site.refresh_from_db()
    entry = deepcopy(site.entry) | fields
    entry["inputs"]["groups"][0] |= group or {}
    return site_save(user, site, entry, site.version, draft=True)


def values(changes):
    return [(change["before"], change["after"]) for change in changes]
