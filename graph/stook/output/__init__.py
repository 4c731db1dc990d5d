"""What a hub holds, written out: single documents, and dumps."""
