"""A file's owner, group, mode and, on Linux, its ACL."""

import os
import pwd
import stat
import sys
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

assert sys.platform != "win32"

_ACLS = ("system.posix_acl_access", "system.nfs4_acl")


class Access(NamedTuple):
    owner: int
    group: int
    mode: int
    acls: dict[str, bytes]


def read_access(path: Path) -> Access:
    status, acls = path.stat(), {}
    for name in _ACLS if hasattr(os, "getxattr") else ():
        with suppress(OSError):  # it has none, or its disk knows of none
            acls[name] = os.getxattr(path, name)
    return Access(status.st_uid, status.st_gid, stat.S_IMODE(status.st_mode), acls)


def give_access(path: Path, access: Access) -> None:
    with suppress(OSError):  # only an administrator may give a file away
        os.chown(path, access.owner, -1)
    if (now := read_access(path)).group != access.group:
        os.chown(path, -1, access.group)
    for name in now.acls.keys() - access.acls.keys():  # inherited from the folder
        os.removexattr(path, name)
    path.chmod(access.mode)
    for name, acl in access.acls.items():
        os.setxattr(path, name, acl)


def is_as_accessible(path: Path, access: Access) -> bool:
    """Another owner does no harm if the former one keeps their rights through the group."""
    now = read_access(path)
    if now._replace(owner=access.owner) != access:
        return False
    if now.owner == access.owner:
        return True
    try:
        former = pwd.getpwuid(access.owner)
    except KeyError:
        return False
    is_member = access.group in os.getgrouplist(former.pw_name, former.pw_gid)
    return is_member and not access.acls and access.mode >> 6 & 7 == access.mode >> 3 & 7


def owner_of(path: Path) -> str:
    """Empty if they have no name on this computer."""
    try:
        return path.owner()
    except KeyError:
        return ""
