"""The records and their rules. No NumPy, no SQL, no pydantic, no I/O."""
