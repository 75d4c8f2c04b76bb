"""Putting a script to an engine, and judging its replies."""
