"""Judging an edit to a rulebook by what it means."""
