"""Records as CSV, as xlsx and as a Darwin Core Archive. Each writer takes a stream, and gives its file in pieces."""
