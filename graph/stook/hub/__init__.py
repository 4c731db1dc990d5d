"""`Hub`, and the services that commands and routes call."""
