"""Packs in a kernel, against NumPy."""

import numba
import numpy as np

from ccq_desktop.solvers.search.kernels.packs import PACK, exp2, greater, lesser, load, log2, packs, store


@numba.njit
def work_out(given, found):
    a, b = load(given, 0), load(given, 1)
    store(found, 0, exp2(a))
    store(found, 1, log2(b))
    store(found, 2, (2 - a) / b + a * 3)
    store(found, 3, lesser(greater(load(given, 2), -1), 1))


def test_a_kernel_gives_what_numpy_does():
    given, found = packs(3), packs(4)
    given[:] = np.linspace(-64, 24, PACK), np.geomspace(1e-9, 1e9, PACK), [np.nan, -np.inf, 0.5, 7] * 4
    work_out(given, found)
    a, b, _ = given
    np.testing.assert_allclose(found[0], np.exp2(a), rtol=2e-5)
    np.testing.assert_allclose(found[1], np.log2(b), atol=2e-5)
    np.testing.assert_allclose(found[2], (2 - a) / b + a * 3, rtol=1e-6)
    assert found[3].tolist() == [-1, -1, 0.5, 1] * 4
