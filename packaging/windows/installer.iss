; Inno Setup 6. Installs dist\ccq-desktop for the current user alone, so it needs no administrator.
#define Root AddBackslash(SourcePath) + "..\.."
#define VersionFile FileOpen(Root + "\dist\ccq-desktop\version.txt")
#define Version FileRead(VersionFile)
#expr FileClose(VersionFile)

[Setup]
AppId={{6B0F3C52-91D7-4E0A-B7C4-52A8E3D41C09}
AppName=CCQ Desktop
AppVersion={#Version}
DefaultDirName={autopf}\CCQ Desktop
PrivilegesRequired=lowest
ArchitecturesAllowed=x64compatible
ArchitecturesInstallIn64BitMode=x64compatible
DisableProgramGroupPage=yes
ChangesAssociations=yes
LicenseFile={#Root}\LICENSE
SetupIconFile={#Root}\build\icon.ico
UninstallDisplayIcon={app}\ccq-desktop.exe
OutputDir={#Root}\dist
OutputBaseFilename=ccq-desktop-{#Version}-setup
SolidCompression=yes
WizardStyle=modern

[InstallDelete]
; Libraries left from an older version would be loaded in place of the new ones.
Type: filesandordirs; Name: "{app}\_internal"

[Files]
Source: "{#Root}\dist\ccq-desktop\*"; DestDir: "{app}"; Flags: recursesubdirs ignoreversion

[Icons]
Name: "{autoprograms}\CCQ Desktop"; Filename: "{app}\ccq-desktop.exe"

[Registry]
Root: HKA; Subkey: "Software\Classes\.ccq"; ValueType: string; ValueData: "CCQDesktop.Project"; Flags: uninsdeletevalue uninsdeletekeyifempty
Root: HKA; Subkey: "Software\Classes\CCQDesktop.Project"; ValueType: string; ValueData: "CCQ Desktop project"; Flags: uninsdeletekey
Root: HKA; Subkey: "Software\Classes\CCQDesktop.Project\DefaultIcon"; ValueType: string; ValueData: "{app}\ccq-desktop.exe,0"
Root: HKA; Subkey: "Software\Classes\CCQDesktop.Project\shell\open\command"; ValueType: string; ValueData: """{app}\ccq-desktop.exe"" ""%1"""

[Run]
Filename: "{app}\ccq-desktop.exe"; Description: "Open CCQ Desktop"; Flags: nowait postinstall skipifsilent
