name: CI

on: [push, pull_request]

permissions:
  contents: read

jobs:
  all:
    runs-on: ubuntu-latest
    container: debian:12  # The formatter and the linter give the same verdict only at one version.
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v6
      - run: .ci/run

  wheels:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v6
      - run: pipx run cibuildwheel --output-dir wheels
      - uses: actions/upload-artifact@v6
        with:
          name: wheels
          path: wheels/*.whl
