"""The account: each clause of the five notices with its rules, and each rule with its checks."""
