#!/bin/sh
# Writes a rulebook with Tokyo's tick tables of 2027 into the folder given.
set -eu
here=$(dirname "$0")
rules=$1

yobine rules export "$rules"
for table in A B C O; do
    yobine rules import "$here/ticks.md" --column $table --output "$rules/ticks/2027-$table.csv"
done
cat "$here/sources.toml" >> "$rules/sources.toml"
cat "$here/rulebook.toml" >> "$rules/rulebook.toml"
tokyo=$(sed 's/^last_day = .*/last_day = 2027-12-30/' "$rules/venues/tokyo.toml")
printf '%s\n' "$tokyo" | cat - "$here/tokyo.toml" > "$rules/venues/tokyo.toml"
