name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        # node-gyp in older releases of Node does not find the Visual Studio of windows-latest.
        os: [ubuntu-latest, macos-latest, windows-2022]
        node: [20, 22, 24]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    steps:
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: ${{ matrix.node }}
          cache: npm
      - run: npm run build
      - if: runner.os == 'Linux'
        run: npm test
      - if: runner.os != 'Linux'
        run: npx vitest run --config test/platforms/vitest.config.ts test/traces/ test/rpc/ test/examples/ test/engine/native/addon

  builds:
    strategy:
      fail-fast: false
      matrix:
        script: ['api:check', 'test:long', 'test:portable', 'test:sanitizers', 'test:runtimes']
    runs-on: ubuntu-latest
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
          cache: npm
      - run: npm run ${{ matrix.script }}

  prebuild:
    strategy:
      fail-fast: false
      matrix:
        # An older Linux, for an older glibc.
        os: [ubuntu-22.04, ubuntu-22.04-arm, macos-latest, windows-2022]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
          cache: npm
      - run: npm run build
      - run: npx prebuildify --napi --strip ${{ runner.os == 'Linux' && '--tag-libc' || '' }}
      - name: Test the prebuild
        run: npx vitest run --config test/platforms/vitest.config.ts test/engine/native/addon.test.ts
        env:
          PREBUILDS_ONLY: 1
      - uses: actions/upload-artifact@v4
        with:
          name: prebuilds-${{ matrix.os }}
          path: prebuilds
          if-no-files-found: error
