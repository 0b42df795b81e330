"""One command a file. Import what is slow inside the function, so that ``--help`` stays quick."""
