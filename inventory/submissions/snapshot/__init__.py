"""The bytes that a submission freezes. docs/submissions.md describes them."""
