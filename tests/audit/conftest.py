import pytest

import yobine


@pytest.fixture
def audit(tmp_path):
    """Audits some text or bytes as one file at Tokyo, and gives that file's report."""

    def run(content, name="file", actions=None, **options):
        data = content if isinstance(content, bytes) else content.encode()
        (tmp_path / name).write_bytes(data)
        if actions:
            (tmp_path / "actions.csv").write_text(actions, encoding="utf-8")
            options["actions"] = tmp_path / "actions.csv"
        return yobine.audit(tmp_path / name, **{"venue": "tokyo", **options}).files[0]

    return run
