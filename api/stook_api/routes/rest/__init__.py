"""GEOME's REST API, in its own shapes. `/rest/v1/` and `/rest/v1.1/` lead here too."""
