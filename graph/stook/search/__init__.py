"""Full-text search with facets, by a Tantivy index that lies in the same generation as the graph."""
