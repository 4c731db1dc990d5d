"""SPARQL queries: screened first, and then run in worker processes that can be killed."""
