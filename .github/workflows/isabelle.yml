# Runs the Isabelle back end through Isabelle, which no package manager of Debian or Ubuntu installs.
name: isabelle

on:
  push:
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 120
    strategy:
      fail-fast: false
      matrix:
        release: [Isabelle2024, Isabelle2025, Isabelle2026]
    env:
      RELEASE: ${{ matrix.release }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/cache@v4
        id: cache
        with:
          path: ~/${{ matrix.release }}
          key: ${{ matrix.release }}-linux
      - name: Download Isabelle
        if: steps.cache.outputs.cache-hit != 'true'
        shell: bash
        run: |
          curl --fail --location --retry 3 --output "$RUNNER_TEMP/isabelle.tar.gz" \
            "https://isabelle.in.tum.de/website-$RELEASE/dist/${RELEASE}_linux.tar.gz"
          tar -xzf "$RUNNER_TEMP/isabelle.tar.gz" -C "$HOME"
      - name: Put it on the path
        run: |
          "$HOME/$RELEASE/bin/isabelle" version
          echo "$HOME/$RELEASE/bin" >> "$GITHUB_PATH"
      - run: make test-isabelle
