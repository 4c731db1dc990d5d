"""Sources that are fetched from where they are published."""
