"""SHACL: what the shapes say, running them, and putting their results into words."""
