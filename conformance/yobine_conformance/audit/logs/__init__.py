"""Auditing order and execution logs, by replaying them on the reference engine."""
