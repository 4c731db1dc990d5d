"""Answers from a generation: SPARQL and search."""
