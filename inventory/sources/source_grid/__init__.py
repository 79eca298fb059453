"""All sources of an inventory as rows of one grid."""
