"""Naming the rule that a wrong reply breaks. No verdict depends on it."""
