name: Windows installer

on:
  workflow_dispatch:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  build:
    runs-on: windows-2022 # this image comes with Inno Setup 6
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - name: Test
        run: python packaging/launch.py test
        env:
          QT_QPA_FONTDIR: C:\Windows\Fonts
      - name: Build the folder, and try it
        run: python packaging/launch.py build
      - name: Build the installer
        run: '& "${env:ProgramFiles(x86)}\Inno Setup 6\ISCC.exe" packaging\windows\installer.iss'
      - uses: actions/upload-artifact@v4
        with:
          name: ccq-desktop-windows
          path: |
            dist/*-setup.exe
            dist/ccq-desktop/
