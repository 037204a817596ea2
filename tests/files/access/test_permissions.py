"""Saving keeps who may use a file, and a place that is out of reach gives a message."""

import errno
import os
import struct
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

from ccq_desktop.files import atomic
from ccq_desktop.files.access import owner_of, read_access
from ccq_desktop.files.atomic import write_atomically
from ccq_desktop.files.formats.read import read_bytes
from ccq_desktop.model.problems import InputError
from tests.support.files import out_of_reach
from tests.support.reference import ROOT

as_root = pytest.mark.skipif(sys.platform != "linux" or os.geteuid() != 0, reason="It acts as several users")
ME, COLLEAGUE, OFFICE = 61001, 61002, 61003


@pytest.fixture
def shared():
    """A file in a folder that anyone can reach."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder).chmod(0o777)
        (path := Path(folder, "term.ccq")).write_bytes(b"the old one")
        yield path


def as_me(path, call="write_atomically(path, b'new')", groups=(OFFICE,)):
    """What an ordinary user is told."""
    script = f"""
import os, pathlib
from ccq_desktop.files.atomic import InputError, write_atomically
from ccq_desktop.files.formats.read import read_bytes
os.setgroups({groups}); os.setgid({ME}); os.setuid({ME})
path = pathlib.Path({str(path)!r})
try: {call}
except InputError as error: print(error)
"""
    return subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, text=True)


def give_acl(path, kind, user):
    """Reading and writing for the owner and one more."""
    entries = [(1, 6, -1), (2, 6, user), (4, 0, -1), (16, 6, -1), (32, 0, -1)]
    try:
        acl = struct.pack("<I", 2) + b"".join(struct.pack("<HHi", *entry) for entry in entries)
        os.setxattr(path, f"system.posix_acl_{kind}", acl)
    except OSError:
        pytest.skip("This disk has no ACLs")


@as_root
@pytest.mark.parametrize(
    ("owner", "groups", "acl_for", "in_one_step"),
    [(ME, (OFFICE,), None, True), (ME, (OFFICE,), COLLEAGUE, True), (ME, (), None, False),
     (COLLEAGUE, (OFFICE,), None, False), (COLLEAGUE, (), ME, False)],
)  # fmt: skip
def test_saving_keeps_the_owner_the_group_and_the_acl(shared, owner, groups, acl_for, in_one_step):
    os.chown(shared, owner, OFFICE)
    shared.chmod(0o660)
    if acl_for:
        give_acl(shared, "access", acl_for)
    before = shared.stat()
    access = read_access(shared)
    assert as_me(shared, groups=groups) == ""
    after = shared.stat()
    assert (after.st_uid, after.st_gid, after.st_mode, read_access(shared)) == (
        owner,
        OFFICE,
        before.st_mode,
        access,
    )
    assert (shared.read_bytes(), list(shared.parent.iterdir())) == (b"new", [shared])
    assert (after.st_ino != before.st_ino) == in_one_step


@as_root
def test_a_colleague_who_is_in_the_group_needs_not_stay_the_owner(shared):
    os.chown(shared, 0, 0)
    shared.chmod(0o660)
    before = shared.stat()
    assert as_me(shared, groups=(0,)) == ""
    assert (shared.stat().st_gid, shared.stat().st_mode) == (0, before.st_mode)
    assert shared.stat().st_ino != before.st_ino


@as_root
def test_a_restricted_file_does_not_take_on_its_folders_acl(shared):
    shared.chmod(0o640)
    give_acl(shared.parent, "default", ME)
    write_atomically(shared, b"new")
    assert "Permission denied" in as_me(shared, "read_bytes(path)")


@as_root
def test_a_read_only_file_and_a_denied_folder_give_messages(shared):
    assert "read-only" in as_me(shared)
    shared.parent.chmod(0o700)
    assert "could not be saved" in as_me(shared)
    assert "cannot be opened. Permission denied" in as_me(shared, "read_bytes(path)")
    assert shared.read_bytes() == b"the old one"


@pytest.mark.skipif(sys.platform != "win32", reason="It needs Windows")
def test_saving_keeps_a_windows_acl(shared):
    import ctypes

    from ccq_desktop.files.access.windows import _entries

    api, descriptor, usual = ctypes.WinDLL("advapi32"), ctypes.c_void_p(), read_access(shared)
    everyone = "D:P(A;;FA;;;WD)"
    assert api.ConvertStringSecurityDescriptorToSecurityDescriptorW(
        everyone, 1, ctypes.byref(descriptor), None
    )
    assert api.SetFileSecurityW(str(shared), 4, descriptor)
    special = read_access(shared)
    write_atomically(shared, b"new")
    assert (
        _entries(usual.descriptor) != _entries(special.descriptor) == _entries(read_access(shared).descriptor)
    )
    assert (shared.read_bytes(), list(shared.parent.iterdir())) == (b"new", [shared])
    assert owner_of(shared)


@pytest.mark.parametrize(
    ("failing", "told", "files"),
    [
        ((2,), "Nothing was changed", [b"the old one"]),
        ((2, 3), "beside it is whole", [b"new", b"the old one"]),
    ],
)
def test_a_failure_in_writing_over_the_old_file_loses_nothing(shared, monkeypatch, failing, told, files):
    calls = []

    def fsync(_):
        calls.append(None)
        if len(calls) in failing:
            raise OSError(errno.ENOSPC, "full")

    monkeypatch.setattr(atomic, "is_as_accessible", lambda *_: False)
    monkeypatch.setattr(os, "fsync", fsync)
    with pytest.raises(InputError, match=told):
        write_atomically(shared, b"new")
    assert sorted(path.read_bytes() for path in shared.parent.iterdir()) == files


def test_a_share_that_has_dropped_gives_messages(shared):
    with out_of_reach(shared.parent):
        for attempt in (read_bytes, lambda path: write_atomically(path, b"new")):
            with pytest.raises(InputError, match=r"does not answer\. Reconnect"):
                attempt(shared)
