"""What pages and documents read: traces, expressions, worksheets, dossiers, sources and comparisons."""
