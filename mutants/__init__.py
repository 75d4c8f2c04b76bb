"""Measuring the conformance suite: change the reference one thing at a time, and certify it."""
