"""The rules of dispatch, with no I/O."""
