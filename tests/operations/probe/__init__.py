"""An app for tests on real processes: jobs that misbehave to order, and tables of every awkward kind."""
