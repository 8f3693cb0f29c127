# Pull requests regress what they changed. Each week the whole sweep runs in shards, and one job
# joins them into the sign-off report.
name: verify

on:
  pull_request:
  push:
    branches: [main]
  schedule:
    - cron: "0 2 * * 0"
  workflow_dispatch:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: ./.github/actions/tools
      - run: .ci/run

  regress:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - uses: ./.github/actions/tools
      - run: make regress
        env:
          SINCE: ${{ github.event.pull_request.base.sha }} # Empty, and so ignored, on a push.
      - if: always()
        uses: actions/upload-artifact@v4
        with:
          name: regress
          path: |
            out/regress/results.*
            out/regress/failures

  sweep:
    if: github.event_name == 'schedule' || github.event_name == 'workflow_dispatch'
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix:
        top: [srlist, interleaved, tascl, fastssc, nr_core]
        shard: [1, 2, 3, 4]
    steps:
      - uses: actions/checkout@v4
      - uses: ./.github/actions/tools
      - run: make sweep TOP=${{ matrix.top }} SHARD=${{ matrix.shard }}/4
      - if: always()
        uses: actions/upload-artifact@v4
        with:
          name: classes-${{ matrix.top }}-${{ matrix.shard }}
          path: out/signoff/classes

  signoff:
    if: ${{ !cancelled() && needs.sweep.result != 'skipped' }}
    needs: sweep
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: ./.github/actions/tools
      - uses: actions/download-artifact@v4
        with:
          pattern: classes-*
          merge-multiple: true
          path: out/signoff/classes
      - run: make test LONG=1
      - run: make signoff
        env:
          REFERENCE: ${{ vars.REFERENCE }} # Optional: the path of your own known answers.
      - if: always()
        uses: actions/upload-artifact@v4
        with:
          name: signoff
          path: |
            out/signoff/index.html
            out/signoff/signoff.json
            out/signoff/pages
            out/signoff/coverage
            out/signoff/failures
