; Installs oledlab for one user, and so needs no administrator. make_installer.cmake defines the names in capitals.
Target amd64-unicode
ManifestDPIAware true
RequestExecutionLevel user
SetCompressor /SOLID lzma

!define entry "Software\Microsoft\Windows\CurrentVersion\Uninstall\oledlab"
!define window "$INSTDIR\bin\oledlab.exe"

Name oledlab
OutFile "${OUTPUT}"
InstallDir "$LOCALAPPDATA\Programs\oledlab"
InstallDirRegKey HKCU "${entry}" InstallLocation
VIProductVersion "${VERSION}.0"
VIAddVersionKey ProductName oledlab
VIAddVersionKey FileDescription "The installer of oledlab"
VIAddVersionKey FileVersion "${VERSION}"
VIAddVersionKey LegalCopyright "The oledlab authors"

!include LogicLib.nsh
!include MUI2.nsh
!define MUI_ICON "${SOURCE}/resources/icons/oledlab.ico"
!define MUI_UNICON "${SOURCE}/resources/icons/oledlab.ico"
!define MUI_FINISHPAGE_RUN "${window}"
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

; The file of a program that is running cannot be opened for writing.
!macro requireClosed
  ${DoWhile} ${FileExists} "${window}"
    ClearErrors
    FileOpen $0 "${window}" a
    ${IfNot} ${Errors}
      FileClose $0
      ${Break}
    ${EndIf}
    MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "oledlab is running. Close it, and try again." /SD IDCANCEL IDRETRY +2
    Abort
  ${Loop}
!macroend

!macro registerFileType root classes
  WriteRegStr ${root} "${classes}.oled" "" oledlab.script
  WriteRegStr ${root} "${classes}oledlab.script" "" "oledlab script"
  WriteRegStr ${root} "${classes}oledlab.script\DefaultIcon" "" "${window},0"
  WriteRegStr ${root} "${classes}oledlab.script\shell\open\command" "" '"${window}" "%1"'
!macroend

!macro forgetFileType root classes
  ReadRegStr $0 ${root} "${classes}.oled" ""
  ${If} $0 == oledlab.script
    DeleteRegKey ${root} "${classes}.oled"
  ${EndIf}
  DeleteRegKey ${root} "${classes}oledlab.script"
!macroend

!macro announceFileTypes
  System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)"
!macroend

Section
  !insertmacro requireClosed
  ; An earlier version may have files that this one lacks, or be in another folder.
  ReadRegStr $1 HKCU "${entry}" InstallLocation
  ${If} $1 != ""
  ${AndIf} ${FileExists} "$1\uninstall.exe"
    ExecWait '"$1\uninstall.exe" /S _?=$1'
    Delete "$1\uninstall.exe"
    RMDir "$1"
  ${EndIf}
  SetOutPath "$INSTDIR"
  File /r "${FILES}/*"
  WriteUninstaller "$INSTDIR\uninstall.exe"
  SetOutPath "$DOCUMENTS" ; Where the shortcut starts, and so the first file dialog.
  CreateShortcut "$SMPROGRAMS\oledlab.lnk" "${window}"

  ; On Windows the second lands on the user's own keys again. Wine does not join the two, and reads only the second.
  !insertmacro registerFileType HKCU "Software\Classes\"
  !insertmacro registerFileType HKCR ""
  !insertmacro announceFileTypes

  WriteRegStr HKCU "${entry}" DisplayName oledlab
  WriteRegStr HKCU "${entry}" DisplayVersion "${VERSION}"
  WriteRegStr HKCU "${entry}" DisplayIcon "${window}"
  WriteRegStr HKCU "${entry}" Publisher "The oledlab authors"
  WriteRegStr HKCU "${entry}" InstallLocation "$INSTDIR"
  WriteRegStr HKCU "${entry}" UninstallString '"$INSTDIR\uninstall.exe"'
  WriteRegStr HKCU "${entry}" QuietUninstallString '"$INSTDIR\uninstall.exe" /S'
  WriteRegDWORD HKCU "${entry}" NoModify 1
  WriteRegDWORD HKCU "${entry}" NoRepair 1
SectionEnd

; Settings and unsaved work stay.
Section Uninstall
  !insertmacro requireClosed
  !include "${REMOVALS}"
  Delete "$INSTDIR\uninstall.exe"
  RMDir "$INSTDIR"
  Delete "$SMPROGRAMS\oledlab.lnk"

  !insertmacro forgetFileType HKCR ""
  !insertmacro forgetFileType HKCU "Software\Classes\"
  DeleteRegKey HKCU "${entry}"
  !insertmacro announceFileTypes
SectionEnd
