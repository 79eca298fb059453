"""From the rows of a fleet list to classed vehicles and the questions about them."""
