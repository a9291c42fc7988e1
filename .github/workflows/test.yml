name: Test

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest]
        node: [20, 24]
        include:
          - { os: ubuntu-latest, node: 22 }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    defaults:
      run:
        # The space is there to catch a path that is not quoted.
        working-directory: a checkout
    steps:
      - uses: actions/checkout@v5
        with:
          path: a checkout
          persist-credentials: false
      - uses: actions/setup-node@v5
        with:
          node-version: ${{ matrix.node }}
          cache: npm
          cache-dependency-path: a checkout/package-lock.json
      - if: runner.os == 'macOS'
        run: brew install ripgrep
      # It installs the packages and the editor itself, as it does in any fresh clone.
      - run: npm test
