"""A generation's search index: how text is analysed, and what is written for each record."""
