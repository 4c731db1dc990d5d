"""Searching a generation's index."""
