; NSIS 3. Installs for the current user alone, so it needs no administrator.
; build_windows.py defines FOLDER, OUTPUT, ICON, PYTHON_DLL, VERSION, NUMBERS and KILOBYTES.

; Debian's NSIS can make a 64-bit installer, which runs under a 64-bit Wine too. The official one cannot.
!if /FileExists "${NSISDIR}/Stubs/lzma_solid-amd64-unicode"
    Target amd64-unicode
!else
    Target x86-unicode
!endif
SetCompressor /SOLID lzma
RequestExecutionLevel user
ManifestDPIAware true

!include LogicLib.nsh
!include MUI2.nsh
!include WinVer.nsh

!define NAME "CCQ Desktop"
!define PROGRAM "$INSTDIR\ccq-desktop.exe"
!define ENTRY "Software\Microsoft\Windows\CurrentVersion\Uninstall\ccq-desktop"
!define KIND "CCQDesktop.Project"

Name "${NAME}"
OutFile "${OUTPUT}"
BrandingText "${NAME} ${VERSION}"
InstallDir "$LOCALAPPDATA\Programs\${NAME}"
InstallDirRegKey HKCU "${ENTRY}" InstallLocation
VIProductVersion "${NUMBERS}"
VIAddVersionKey ProductName "${NAME}"
VIAddVersionKey FileDescription "${NAME} Setup"
VIAddVersionKey FileVersion "${VERSION}"
VIAddVersionKey LegalCopyright "MIT licence"

!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_WELCOMEFINISHPAGE_BITMAP "${NSISDIR}\Contrib\Graphics\Wizard\nsis3-metro.bmp"
!define MUI_WELCOMEPAGE_TEXT "This installs ${NAME} ${VERSION} for you alone. It needs no administrator and no \
    network.$\r$\n$\r$\nAn earlier version is replaced. Your projects and preferences are kept."
!define MUI_FINISHPAGE_TEXT "${NAME} is in the Start menu. Double-clicking a .ccq project opens it too."
!define MUI_FINISHPAGE_RUN "${PROGRAM}"
!define MUI_FINISHPAGE_RUN_TEXT "Open ${NAME}"
!define MUI_UNCONFIRMPAGE_TEXT_TOP "This removes ${NAME}. Your projects, recovery copies and preferences are kept."
!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

!macro Refuse text
    MessageBox MB_OK|MB_ICONSTOP "${text}" /SD IDOK
    SetErrorLevel 2
    Quit
!macroend

; A library that is loaded cannot be opened for writing. Removing the rest would break the open window.
!macro WaitUntilClosed
    ${Do}
        ClearErrors
        ${If} ${FileExists} "$INSTDIR\_internal\${PYTHON_DLL}"
            FileOpen $0 "$INSTDIR\_internal\${PYTHON_DLL}" a
            FileClose $0
        ${EndIf}
        ${IfNot} ${Errors}
            ${Break}
        ${EndIf}
        ${IfNot} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION \
                "${NAME} is open. Save your work and close it, and then choose Retry." /SD IDCANCEL IDRETRY`
            SetErrorLevel 2
            Quit
        ${EndIf}
    ${Loop}
!macroend

; Only what the installer put there: the user may have saved projects beside the program.
!macro RemoveProgram
    RMDir /r "$INSTDIR\_internal"
    RMDir /r "$INSTDIR\licences"
    Delete "$INSTDIR\ccq.exe"
    Delete "${PROGRAM}"
!macroend

!macro TellExplorer
    System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)"
!macroend

Function .onInit
    ${IfNot} ${AtLeastWin10}
        !insertmacro Refuse "${NAME} needs Windows 10 or later."
    ${EndIf}
FunctionEnd

Section
    ${If} ${FileExists} "$INSTDIR\_internal"
    ${OrIf} ${FileExists} "$INSTDIR\licences"
        ${IfNot} ${FileExists} "$INSTDIR\uninstall-ccq.exe"
        ${AndIfNot} ${FileExists} "${PROGRAM}"
            !insertmacro Refuse "$INSTDIR holds the files of another program. Choose an empty folder."
        ${EndIf}
    ${EndIf}
    !insertmacro WaitUntilClosed
    SetOutPath "$INSTDIR"
    WriteUninstaller "$INSTDIR\uninstall-ccq.exe"
    !insertmacro RemoveProgram ; libraries left from an older version would be loaded in place of the new ones
    File /r "${FOLDER}"

    SetOutPath "$DOCUMENTS" ; where the shortcut starts, so that nobody is led to save beside the program
    CreateShortcut "$SMPROGRAMS\${NAME}.lnk" "${PROGRAM}"
    WriteRegStr HKCU "Software\Classes\.ccq" "" "${KIND}"
    WriteRegStr HKCU "Software\Classes\${KIND}" "" "${NAME} project"
    WriteRegStr HKCU "Software\Classes\${KIND}\DefaultIcon" "" "${PROGRAM},0"
    WriteRegStr HKCU "Software\Classes\${KIND}\shell\open\command" "" '"${PROGRAM}" "%1"'
    !insertmacro TellExplorer

    WriteRegStr HKCU "${ENTRY}" DisplayName "${NAME}"
    WriteRegStr HKCU "${ENTRY}" DisplayVersion "${VERSION}"
    WriteRegStr HKCU "${ENTRY}" DisplayIcon "${PROGRAM},0"
    WriteRegStr HKCU "${ENTRY}" InstallLocation "$INSTDIR"
    WriteRegStr HKCU "${ENTRY}" UninstallString '"$INSTDIR\uninstall-ccq.exe"'
    WriteRegStr HKCU "${ENTRY}" QuietUninstallString '"$INSTDIR\uninstall-ccq.exe" /S'
    WriteRegDWORD HKCU "${ENTRY}" EstimatedSize ${KILOBYTES}
    WriteRegDWORD HKCU "${ENTRY}" NoModify 1
    WriteRegDWORD HKCU "${ENTRY}" NoRepair 1
SectionEnd

Section Uninstall
    ${IfNot} ${FileExists} "${PROGRAM}"
    ${AndIfNot} ${FileExists} "$INSTDIR\_internal\start.py"
        ReadRegStr $0 HKCU "${ENTRY}" InstallLocation
        ${If} $0 != $INSTDIR
            !insertmacro Refuse "${NAME} is not in $INSTDIR."
        ${EndIf}
    ${EndIf}
    !insertmacro WaitUntilClosed
    !insertmacro RemoveProgram
    RMDir /r "$LOCALAPPDATA\ccq-desktop\Cache" ; compiled kernels
    Delete "$SMPROGRAMS\${NAME}.lnk"
    ReadRegStr $0 HKCU "Software\Classes\.ccq" ""
    ${If} $0 == "${KIND}"
        DeleteRegValue HKCU "Software\Classes\.ccq" ""
        DeleteRegKey /ifempty HKCU "Software\Classes\.ccq"
    ${EndIf}
    DeleteRegKey HKCU "Software\Classes\${KIND}"
    !insertmacro TellExplorer
    Delete "$INSTDIR\uninstall-ccq.exe"
    RMDir "$INSTDIR"
    DeleteRegKey HKCU "${ENTRY}"
SectionEnd
