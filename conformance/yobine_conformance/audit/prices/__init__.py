"""Auditing daily prices, and time and sales (歩み値).

`daily_file` hands each row to its issue's `daily`. `sales_file` hands each trade to its issue's
`sales_days`, and so to that day's `sales`. They apply the checks: `grid`, `bands`, `flags`, `lots`,
`hours` and `jumps`. Most violations wait in `suspects` until all of a subject's rows are in, since
many of one kind mean that the file is not what it was taken for.
"""
