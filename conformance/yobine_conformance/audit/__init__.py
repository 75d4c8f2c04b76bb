"""Holding files of real trading to the rules in force on each date.

`auditor.audit` is the way in. `planning` finds out what each file holds and divides it into shards.
`runners` hands each to a process, where `work` makes a `Job` of it for `logs` or `prices`. Those
read it through `files`, with what the user has `given`, and put what they find in a `tally`. The
auditor adds up a file's tallies to make the `report`.
"""
