echo "2 3  3 4 5  4 3 4  15 20 14  15 20 14  29 29" | reallot solve - --engine balas --json
