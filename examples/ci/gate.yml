# Copy to .github/workflows/. It expects the rulebook in rules/, and a repository variable YOBINE
# that says where pip gets yobine: a git URL with a commit, or a wheel's address.
name: Rulebook
on: pull_request

permissions:
  contents: read

jobs:
  gate:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          # What is checked out is the pull request merged into its base, which is its first parent.
          fetch-depth: 2
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: pip install "$YOBINE"
        env:
          YOBINE: ${{ vars.YOBINE }}
      - run: yobine gate --base HEAD^1 rules --frozen-history --github --markdown "$GITHUB_STEP_SUMMARY"
