"""What runs in the background of a process, and how the process is put together."""
