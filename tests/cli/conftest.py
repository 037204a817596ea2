import json

import pytest

from ccq_desktop.cli import main


@pytest.fixture
def ccq(capsys):
    """Gives what is printed, parsed if it is JSON, or with a failing status what goes to standard error."""

    def run(*arguments, status=0):
        assert main([str(argument) for argument in arguments]) == status
        out, err = capsys.readouterr()
        assert status == 0 or not out
        return err if status else json.loads(out) if "json" in arguments else out

    return run
