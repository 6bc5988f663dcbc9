"""`python -m app`, the released way to run the `reallot` command."""

from reallot.cli import main

main()
