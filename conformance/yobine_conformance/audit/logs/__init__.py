"""Auditing order and execution logs, by replaying them on the reference engine.

`json_log`, `csv_log` or `fix_log` turns lines into `records`, and `log_file` hands each to its
issue's `auction_replay` or `maker_replay`. In an auction, a request's logged events are compared
with ours quickly by `agreement` and, failing that, closely by `reconciling`.

A divergence there is at first only a suspicion. The file is read again, and `lead_up` follows that
issue-day to gather the `divergence_facts`. From those, `naming` says which rule is broken,
`excuses` looks for a way that it could be lawful, and `findings` writes the result.

`recorder` goes the other way: it writes a log.
"""
