"""The public form of each record: what users write, what they read, and the conversions."""
