import shutil

import pytest

from tests.release.observe import FIXTURES


@pytest.fixture(autouse=True)
def among_the_fixtures(tmp_path, monkeypatch):
    """Each test works in a copy, so that none can change a recording."""
    monkeypatch.chdir(shutil.copytree(FIXTURES, tmp_path / "release"))
