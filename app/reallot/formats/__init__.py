"""What people hand in and get back: scenarios, OR-Library files and tables."""
