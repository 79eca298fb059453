"""One archive of the whole database, which restores on SQLite or PostgreSQL, in this release or a later one."""
