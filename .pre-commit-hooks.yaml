- id: yobine-gate
  name: yobine gate
  description: Judge an edit to a rulebook by its meaning.
  language: python
  entry: yobine gate --pre-commit
  pass_filenames: false
  # A commit that only deletes a table has no file to match.
  always_run: true
