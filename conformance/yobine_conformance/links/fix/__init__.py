"""Reaching an engine by FIX 4.2 or 4.4 order entry."""
