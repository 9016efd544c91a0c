name: Release
on:
  push:
    tags: ["v*"]
permissions:
  contents: read

jobs:
  build:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - run: .ci/run
      - run: node scripts/run.mjs scripts/release.ts
      - uses: actions/upload-artifact@v5
        with:
          name: release
          path: dist/release

  # The binaries are cross-built, so they are installed and run on real machines before anything is published.
  try:
    needs: build
    strategy:
      matrix:
        os: [ubuntu-latest, ubuntu-24.04-arm, macos-latest, macos-15-intel, windows-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v5
        with:
          path: source
          persist-credentials: false
      - uses: actions/download-artifact@v5
        with:
          name: release
      - shell: bash
        run: |
          sh install.sh --url "file:///$(pwd -W 2>/dev/null || pwd)" --dir bin
          bin/upkeep demo
      - name: A real clone, from a server on this machine
        shell: bash
        run: node source/scripts/run.mjs scripts/release/try-clone.ts ../bin/upkeep
      - if: runner.os == 'Linux'
        name: The musl build, on Alpine
        run: |
          docker run --rm --volume "$PWD:/release:ro" alpine sh -ec '
            apk add curl libstdc++
            sh /release/install.sh --url file:///release --dir /usr/local/bin
            upkeep demo'

  publish:
    needs: try
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v5
        with:
          name: release
      - run: gh release create "$GITHUB_REF_NAME" --repo "$GITHUB_REPOSITORY" --verify-tag --generate-notes ./*
        env:
          GH_TOKEN: ${{ github.token }}
