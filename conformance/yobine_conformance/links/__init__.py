"""Reaching an engine under test, and reading what it sends."""
