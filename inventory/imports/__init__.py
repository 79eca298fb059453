"""What every import of a spreadsheet shares."""
