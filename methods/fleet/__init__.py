"""An enterprise's fleet: its lines, the catalogue of models and the reader of clients' spreadsheets."""
