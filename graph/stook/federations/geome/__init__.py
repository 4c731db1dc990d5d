"""Projects and expeditions in the manner of GEOME. Their records go the same way as any others."""
