name: CI

on: [push, pull_request]

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    # The set-up script installs its browsers from Debian.
    container:
      image: node:20-bookworm
      # Docker's default seccomp profile forbids the user namespaces that an ordinary user's Chromium needs for its sandbox.
      options: --init --shm-size=2g --security-opt seccomp=unconfined
    env:
      # GitHub sets a home that belongs to another user, where npm and git would then keep root's files.
      HOME: /root
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v6
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: bash .ci/run

  # As users run it: on the runner itself, as its ordinary user, with the browsers that it comes with.
  features:
    runs-on: ubuntu-latest
    timeout-minutes: 10
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-node@v6
        with: { node-version: 24, cache: npm }
      - run: npm ci --ignore-scripts
      - run: npx cucumber-js
