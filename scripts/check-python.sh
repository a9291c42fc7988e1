#!/usr/bin/env bash
# Runs ruff and mypy on the Python code, in an environment of its own.
set -euo pipefail
cd "$(dirname "$0")/../training"

environment=../.cache/python
if ! cmp -s requirements.txt $environment/installed.txt; then
  python3 -m venv --clear $environment
  $environment/bin/pip install --quiet --no-compile -r requirements.txt
  cp requirements.txt $environment/installed.txt
fi
$environment/bin/ruff check --config pyproject.toml . ../test
$environment/bin/ruff format --check --config pyproject.toml . ../test
$environment/bin/mypy
