name: Windows build

on:
  workflow_dispatch:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  build:
    runs-on: windows-2022 # this image comes with NSIS 3
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - name: Test, with the versions that are shipped
        run: python packaging/launch.py test
        env:
          PIP_CONSTRAINT: packaging/windows/versions.txt
      - name: Fetch the official embeddable Python
        run: curl.exe --fail --location --output "${env:RUNNER_TEMP}\python.zip" https://www.python.org/ftp/python/3.12.9/python-3.12.9-embed-amd64.zip
      - name: Build the folder, the zip and the installer, and try them
        run: python packaging/launch.py windows --python "${env:RUNNER_TEMP}\python.zip"
        env:
          PIP_CONSTRAINT: packaging/windows/versions.txt
      - uses: actions/upload-artifact@v4
        with:
          name: ccq-desktop-windows
          path: |
            dist/*-setup.exe
            dist/*-windows.zip
      - if: always()
        uses: actions/upload-artifact@v4
        with:
          name: self-test
          path: build/windows/smoke/
