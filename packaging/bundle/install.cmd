@echo off
rem Puts FiabDesk in this user's Start menu, and has it open .fiab files. It needs no administrator.
rem Run it again if this folder moves.
setlocal
set "PROGRAM=%~dp0fiabdesk-window.exe"
set "CLASSES=HKCU\Software\Classes"
reg add "%CLASSES%\.fiab" /ve /d FiabDesk.Project /f >nul || exit /b 1
reg add "%CLASSES%\FiabDesk.Project" /ve /d "FiabDesk project" /f >nul
reg add "%CLASSES%\FiabDesk.Project\DefaultIcon" /ve /d "%PROGRAM%,0" /f >nul
reg add "%CLASSES%\FiabDesk.Project\shell\open\command" /ve /d "\"%PROGRAM%\" \"%%1\"" /f >nul
powershell -NoProfile -Command "$link = (New-Object -ComObject WScript.Shell).CreateShortcut((Join-Path ([Environment]::GetFolderPath('Programs')) 'FiabDesk.lnk')); $link.TargetPath = $env:PROGRAM; $link.Save()"
echo FiabDesk is in your Start menu.
pause
