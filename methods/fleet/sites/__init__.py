"""From a fleet's lines to the groups of an inventory's sites, and how the two differ later."""
