"""Every write: a plain function, one transaction, an audit row."""
