reallot plan examples/tables --json
reallot plan examples/scenario.xlsx --output plan.xlsx
