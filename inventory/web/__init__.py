"""What the pages and the API of every app share. It is no app, and imports none."""
