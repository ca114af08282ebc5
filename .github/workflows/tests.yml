# This workflow passes actionlint, but has never run.
name: Tests

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 24
          cache: npm
      - name: Install GDAL and Poppler
        if: runner.os == 'Linux'
        run: |
          sudo apt-get update -qq
          sudo apt-get install -y -qq --no-install-recommends gdal-bin poppler-utils
          echo "LOAMLINK_CHROME=$(command -v google-chrome)" >> "$GITHUB_ENV"
      - name: Install GDAL and Poppler
        if: runner.os == 'macOS'
        run: brew install gdal poppler
      - run: npm test
        env:
          # Under CI a test fails if something that it needs is missing, unless that is named here.
          # The sample files are not in the repository.
          LOAMLINK_MAY_SKIP: ${{ runner.os == 'Windows' && '../shared/data,GDAL,pdftotext' || '../shared/data' }}
