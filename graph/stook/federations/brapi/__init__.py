"""BrAPI: a reader for its replies and files, a harvester for its servers, and FAIDARE's source descriptors."""
