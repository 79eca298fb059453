"""What the product finds by itself, in a draft and in a submission."""
