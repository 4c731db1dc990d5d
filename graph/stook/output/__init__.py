"""What a hub holds, written out: documents, dumps, reports, templates and OAI-PMH."""
