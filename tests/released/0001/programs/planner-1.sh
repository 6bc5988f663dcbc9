reallot simulate examples/scenario.json --span 1h
