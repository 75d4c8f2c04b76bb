"""Holding files of real trading to the rules in force on each date."""
