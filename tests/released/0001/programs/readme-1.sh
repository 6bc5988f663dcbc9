reallot plan examples/scenario.json        # or examples/scenario.xlsx, or the CSV files in examples/tables
reallot simulate examples/scenario.json    # what re-planning saves over first come, first served
