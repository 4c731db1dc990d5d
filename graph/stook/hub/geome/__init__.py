"""The services for GEOME's projects, expeditions, records and uploads."""
