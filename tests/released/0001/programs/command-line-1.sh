reallot plan examples/scenario.json
