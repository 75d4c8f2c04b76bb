"""docs/reports.md says what the code does."""

import re
from pathlib import Path

import pytest

from yobine_conformance.certifying import certificate
from yobine_conformance.certifying.known_failures import read_known_failures

MANUAL = (Path(__file__).parents[2] / "docs/reports.md").read_text(encoding="utf-8")
RECORDS = "Certificate CapabilityResult Finding Liberty Objection Breakdown RuleResult ClauseResult"


@pytest.mark.parametrize("record", RECORDS.split())
def test_every_field_of_the_json_is_listed(record):
    listed = MANUAL.partition("## The JSON certificate")[2]
    assert [
        f for f in getattr(certificate, record).__struct_fields__ if f"`{f}`" not in listed
    ] == []


def test_the_sample_of_known_failures_is_a_rule_and_a_pattern(tmp_path):
    (tmp_path / "known.txt").write_text(re.findall(r"```text\n(.*?)```", MANUAL, re.DOTALL)[0])
    assert [one.is_a_rule for one in read_known_failures(tmp_path / "known.txt")] == [True, False]
