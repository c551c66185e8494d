"""The benchmark runner. Runs become records, and every report is drawn from the records alone."""
