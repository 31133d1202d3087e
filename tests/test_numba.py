import subprocess
import sys

import numba
import numpy as np
import pipefriction as pf
import pytest
from numpy.testing import assert_array_equal
from reference import sample


def test_a_parallel_loop_gives_the_cores_bits():
    @numba.njit(parallel=True)
    def loop(re, r):
        out = np.empty((5, re.size))
        for i in numba.prange(re.size):
            out[0, i] = pf.friction_factor(re[i], r[i])
            out[1, i] = pf.colebrook(re[i], r[i])
            out[2, i], out[3, i], out[4, i] = pf.friction_factor_grad(re[i], r[i])
        return out

    re, r = sample(1, 2000, (1e-3, 1e20), (1e-8, 1))
    re[5:8] = 0, np.inf, np.nan
    assert_array_equal(
        loop(re, r),
        [pf.friction_factor(re, r), pf.colebrook(re, r), *pf.friction_factor_grad(re, r)],
    )


def test_defaults_keywords_integers_and_bad_input():
    @numba.njit
    def calls():
        return (
            pf.friction_factor(1000),
            pf.colebrook(relative_roughness=0, reynolds=np.float32(1e5)),
            pf.friction_factor(-1.0),
        )

    assert_array_equal(calls(), [0.064, pf.colebrook(1e5), np.nan])


def test_an_array_is_refused_when_compiling():
    with pytest.raises(numba.TypingError):
        numba.njit(lambda re: pf.friction_factor(re))(np.ones(3))


def test_cached_code_runs_in_a_new_process(tmp_path):
    script = tmp_path / "cached.py"
    script.write_text("""
import pipefriction as pf
from numba import njit

@njit(cache=True)
def total(re):
    return pf.friction_factor(re) + pf.friction_factor_grad(re, 0.0)[0] + 0 * pf.colebrook(re)

print(total(1000.0), sum(total.stats.cache_hits.values()))
""")
    runs = [
        subprocess.check_output([sys.executable, "-W", "error::UserWarning", script], text=True)
        for _ in range(2)
    ]
    assert runs == ["0.128 0\n", "0.128 1\n"]


def test_zero_flow_raises_no_flag_under_vectorize():
    @numba.vectorize
    def every(re, r):
        return pf.friction_factor(re, r) + pf.colebrook(re, r) + pf.friction_factor_grad(re, r)[0]

    with np.errstate(all="raise"):
        f = every(np.array([0, 5e-324, 1e-200, 1e5, np.inf, np.nan]), 1e-300)
    assert_array_equal(f[:3], np.inf)
