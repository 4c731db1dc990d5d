"""Repairs what has one obvious meaning, and says so."""
