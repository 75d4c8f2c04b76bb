"""Auditing daily prices, and time and sales (歩み値)."""
