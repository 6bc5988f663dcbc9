from reallot.cli import main

main()
