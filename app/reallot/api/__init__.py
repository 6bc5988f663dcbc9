"""The HTTP API: routes, their schemas, and who may call them."""
