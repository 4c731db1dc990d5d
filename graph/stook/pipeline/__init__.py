"""From records to a published generation: judge, submit, publish, and the history of all that."""
