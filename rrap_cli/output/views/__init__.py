"""One module for each kind of finding, which lays it out as a document."""
