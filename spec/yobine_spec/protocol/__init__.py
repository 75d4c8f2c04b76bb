"""The engine protocol's messages. Prices here are yen, as on the wire."""
