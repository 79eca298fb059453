"""A folder for each document, built from a dossier with no Django. The files here are what they share."""
