reallot plan examples/scenario.xlsx --output plan.xlsx
