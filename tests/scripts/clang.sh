#!/usr/bin/env bash
# Builds the package with Clang, and runs tests on it in the active environment, which has the
# `test` extra. Arguments go to pytest; by default it runs the whole suite.
source "$(dirname "$0")/common.sh"
need_packages clang
export CC=clang CXX=clang++
# Stripping would remove the compiler's name, which shows that the tests run on this build.
pip install -q --no-deps --target "$scratch/clang" . -Ccmake.define.PIPEFRICTION_WERROR=ON \
  -Cinstall.strip=false
export PYTHONPATH=$scratch/clang
grep -ao -m1 "clang version [0-9.]*" "$(python -c 'from pipefriction import _core; print(_core.__file__)')"
pytest -q -n auto --dist loadgroup "$@"
