"""What must only be fast: it chooses multipliers, cuts and cutoffs, and finds designs. It cannot make a proof false."""
