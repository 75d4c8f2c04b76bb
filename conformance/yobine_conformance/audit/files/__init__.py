"""Reading files as they come, a line at a time.

`text` gives the lines, and `layout` tells from the first few, by their `headings`, what the file
holds. `rows` parts a table's lines into cells, with each issue's brought together by `batches`.
`cells` and `moments` read the values.
"""
