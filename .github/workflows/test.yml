# SPDX-License-Identifier: GPL-2.0-only
# This workflow has not been run on GitHub yet.
name: make test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    # The tests use Debian's kernel source and QEMU. They do not need KVM.
    container: debian:12
    timeout-minutes: 60
    steps:
      - name: Install git and make
        run: |
          apt-get update
          apt-get install -y --no-install-recommends ca-certificates git make
      - uses: actions/checkout@v4
      - name: Let root use the checkout
        run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - name: Install the other packages, build a kernel and run the tests
        run: make test
      - name: Keep the JUnit and KTAP reports and the guests' logs
        if: always()
        uses: actions/upload-artifact@v4
        with:
          name: results
          path: build/results
