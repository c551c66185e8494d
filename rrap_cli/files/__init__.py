"""Reading problems from YAML, CSV and dictionaries, and writing files safely."""
