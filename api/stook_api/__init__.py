"""The doors to a hub: the command line and the HTTP service. They parse, call `stook` and render."""
