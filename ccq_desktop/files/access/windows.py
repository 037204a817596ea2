"""A file's ACL and owner, for which Python has no interface."""

import ctypes
import stat
import struct
import sys
from pathlib import Path
from typing import NamedTuple

assert sys.platform == "win32"

_OWNER, _DACL = 1, 4  # the parts of a security descriptor
_HEADER = struct.Struct("<2xH4I")  # its flags, and where its owner, group, SACL and DACL begin
_KEEP_INHERITED, _INHERITED, _PROTECTED = 0x100, 0x400, 0x1000
_NOT_SUPPORTED = (1, 50)  # as on a memory stick, or a cloud service's drive

_api = ctypes.WinDLL("advapi32", use_last_error=True)


class Access(NamedTuple):
    descriptor: bytes  # empty where the disk has no ACLs
    encrypted: bool


def read_access(path: Path) -> Access:
    return Access(
        _descriptor(path, _DACL), bool(path.stat().st_file_attributes & stat.FILE_ATTRIBUTE_ENCRYPTED)
    )


def give_access(path: Path, access: Access) -> None:
    """Entry for entry. The newer calls would work out the inherited entries again, for the new file's owner."""
    if _entries(_descriptor(path, _DACL)) == _entries(access.descriptor) or not access.descriptor:
        return
    descriptor, flags = (
        ctypes.create_string_buffer(access.descriptor),
        _HEADER.unpack_from(access.descriptor)[0],
    )
    struct.pack_into("<H", descriptor, 2, flags | _KEEP_INHERITED * bool(flags & _INHERITED))
    if not _api.SetFileSecurityW(str(path), _DACL, descriptor):
        raise ctypes.WinError(ctypes.get_last_error())


def is_as_accessible(path: Path, access: Access) -> bool:
    now = read_access(path)
    return _entries(now.descriptor) == _entries(access.descriptor) and now.encrypted >= access.encrypted


def owner_of(path: Path) -> str:
    """Empty if they have no name on this computer."""
    if not (descriptor := _descriptor(path, _OWNER)) or not (start := _HEADER.unpack_from(descriptor)[1]):
        return ""
    name, domain = ctypes.create_unicode_buffer(257), ctypes.create_unicode_buffer(257)
    name_size, domain_size, kind = (ctypes.byref(ctypes.c_ulong(257)) for _ in range(3))
    _api.LookupAccountSidW(None, descriptor[start:], name, name_size, domain, domain_size, kind)
    return name.value


def _descriptor(path: Path, part: int) -> bytes:
    buffer, size = ctypes.create_string_buffer(1 << 17), ctypes.c_ulong()  # an ACL has at most 64 kB
    if _api.GetFileSecurityW(str(path), part, buffer, len(buffer), ctypes.byref(size)):
        return buffer.raw
    if (error := ctypes.get_last_error()) in _NOT_SUPPORTED:
        return b""
    raise ctypes.WinError(error)


def _entries(descriptor: bytes) -> tuple[bool, bytes] | None:
    """Whether the ACL is cut off from the folder's, and what it holds. None if there is none."""
    if not descriptor:
        return None
    flags, *_, start = _HEADER.unpack_from(descriptor)
    if not start:
        return None
    end = first = start + 8
    for _ in range(struct.unpack_from("<H", descriptor, start + 4)[0]):
        end += struct.unpack_from("<H", descriptor, end + 2)[0]
    return bool(flags & _PROTECTED), descriptor[first:end]
