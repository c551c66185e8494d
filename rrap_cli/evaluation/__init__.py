"""The one judge of every design, whoever proposed it, and the frozen results that it leads to."""
