"""From findings to text and pictures. `views` lay findings out as documents, and `formats` write any document."""
