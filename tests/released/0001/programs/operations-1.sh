reallot backup monday.backup
reallot restore monday.backup
