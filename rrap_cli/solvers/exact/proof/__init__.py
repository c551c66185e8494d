"""Everything that can make a proof false."""
