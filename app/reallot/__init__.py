"""Reallot moves spare materials between the enterprises of a group."""
