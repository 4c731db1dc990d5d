"""The data folder: the ledger, the generations with their store and search index, and external stores."""
