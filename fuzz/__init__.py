"""Fuzzes the parsers that are written here."""
