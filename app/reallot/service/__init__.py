"""The use cases, a transaction each, and the work that goes on in the background."""
