"""Webhooks: registering them, checking their addresses, and delivery."""
