"""The planner: answers and searches, their commits, and the threads that run them."""
