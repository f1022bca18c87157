# Builds the three installers, installs each, and smoke-tests what was installed.
name: installers

on:
  workflow_dispatch:
  push:
    tags: ["v*"]
  pull_request:
    paths: ["installer/**", "pyproject.toml", ".github/workflows/installers.yml"]

permissions:
  contents: read

jobs:
  installer:
    strategy:
      fail-fast: false
      matrix:
        # A bundle runs on the system that built it, and on later ones.
        os: [ubuntu-22.04, windows-2022, macos-15]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"

      - name: Install Qt's libraries and Xvfb
        if: runner.os == 'Linux'
        run: |
          sudo apt-get update
          sudo apt-get install -y --no-install-recommends binutils fonts-dejavu-core xauth xvfb \
            libdbus-1-3 libegl1 libfontconfig1 libgl1 libglib2.0-0 libwayland-client0 libwayland-cursor0 \
            libx11-xcb1 libxcb-cursor0 libxcb-icccm4 libxcb-image0 libxcb-keysyms1 libxcb-randr0 \
            libxcb-render-util0 libxcb-shape0 libxcb-sync1 libxcb-xfixes0 libxcb-xkb1 libxkbcommon-x11-0
      - name: Install NSIS
        if: runner.os == 'Windows'
        run: choco install nsis --yes --no-progress

      - name: Build
        run: python installer/build_installers.py

      - name: Install and test on Linux
        if: runner.os == 'Linux'
        run: sudo installer/linux/try_package.sh dist/*.deb "$PWD/build/venv/bin/python" --keep "$PWD/build/smoke"
      - name: Install and test on Windows
        if: runner.os == 'Windows'
        shell: pwsh
        run: |
          $folder = "$env:LOCALAPPDATA\Programs\shiproute"
          $setup = Start-Process (Get-Item dist\*-setup.exe).FullName /S -Wait -PassThru
          if ($setup.ExitCode) { throw "Setup ended with $($setup.ExitCode)." }
          build\venv\Scripts\python.exe installer\smoke_test.py "$folder\shiproute.exe" --keep build\smoke
          if ($LASTEXITCODE) { throw "The smoke test failed." }
          Start-Process "$folder\uninstall.exe" /S -Wait
          if (Test-Path "$folder\_internal") { throw "The program was not removed." }
      - name: Install and test on macOS
        if: runner.os == 'macOS'
        run: |
          hdiutil attach dist/*.dmg -readonly -nobrowse -mountpoint "$RUNNER_TEMP/image"
          app="$RUNNER_TEMP/image/shiproute.app"
          codesign --verify --deep "$app"
          build/venv/bin/python installer/smoke_test.py "$app/Contents/MacOS/shiproute" --keep build/smoke

      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: shiproute-${{ matrix.os }}
          path: |
            dist/*.deb
            dist/*-setup.exe
            dist/*.dmg
            build/smoke
