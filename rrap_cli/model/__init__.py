"""What a problem is: frozen data and the mathematics of its parts. Nothing here knows of files or solvers."""
