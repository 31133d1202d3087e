#!/usr/bin/env bash
# Builds the package with Clang, and runs tests on it in the active environment, which has the
# `test` extra. Arguments go to pytest; by default it runs the whole suite.
source "$(dirname "$0")/common.sh"
need_packages clang
export CC=clang CXX=clang++
pip install -q --no-deps --target "$scratch/clang" . -Ccmake.define.PIPEFRICTION_WERROR=ON
export PYTHONPATH=$scratch/clang
grep -q "clang version" "$(python -c 'from pipefriction import _core; print(_core.__file__)')"
pytest -q -n auto --dist loadgroup "$@"
