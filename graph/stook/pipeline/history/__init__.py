"""Looking back at a source, and going back."""
