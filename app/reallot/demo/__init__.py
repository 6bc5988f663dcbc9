"""A made-up group of enterprises, and the people who would work in it."""
