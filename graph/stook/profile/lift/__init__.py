"""Normalised records to triples, by YARRRML mappings that are compiled once."""
