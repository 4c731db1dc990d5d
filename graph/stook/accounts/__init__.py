"""Accounts, their tokens and requests, OAuth2, and limits on how often something may be tried."""
