#!/usr/bin/env bash
# Runs ruff and mypy on training/, in an environment of its own.
set -euo pipefail
cd "$(dirname "$0")/../training"

environment=../.cache/python
if ! cmp -s requirements.txt $environment/installed.txt; then
  python3 -m venv --clear $environment
  $environment/bin/pip install --quiet --no-compile -r requirements.txt
  cp requirements.txt $environment/installed.txt
fi
$environment/bin/ruff check
$environment/bin/ruff format --check
$environment/bin/mypy
