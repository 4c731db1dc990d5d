"""Derivers for scholarly works: names, identifiers, types, rights, languages and dates."""
