"""What every other package speaks of: errors, findings, limits, terms, addresses and documents."""
