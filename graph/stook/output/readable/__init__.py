"""A resource as a person reads it: its page, all its statements, and its citation."""
