"""Rewrites a query into one that has the same answer and that Oxigraph evaluates faster. See docs/query-plans.md."""
