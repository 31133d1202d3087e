#!/usr/bin/env bash
# Builds release 0.2 from git, and lets it write the cache in tests/releases again. numba opens only
# a cache of its own version, so run this when the test of that cache is skipped. Then run the tests.
source "$(dirname "$0")/common.sh"
mkdir "$scratch/source"
git archive 5530ae9 | tar -x -C "$scratch/source"
enter_environment "$scratch/source" numba pandas xarray
cp tests/releases/keep_0_2.py "$scratch"
cd "$scratch"
# In this way the cache holds no path of this machine.
python -c 'import pipefriction, runpy
pipefriction.__spec__.origin = "pipefriction"
runpy.run_path("keep_0_2.py", run_name="__main__")' "$scratch"
# The kept pickle stays: one from the newest pandas would not open in an older one.
rm -f "$OLDPWD"/tests/releases/*.nb?
mv ./*.nb? "$OLDPWD/tests/releases"
