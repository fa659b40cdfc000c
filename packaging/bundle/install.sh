#!/bin/sh
# Puts FiabDesk in this user's application menu, and has it open .fiab files.
# Run it again if this folder moves.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
share=${XDG_DATA_HOME:-$HOME/.local/share}
mkdir -p "$share/applications" "$share/mime/packages" "$share/icons/hicolor/scalable/apps"
cp "$here/fiabdesk.svg" "$share/icons/hicolor/scalable/apps/"

cat >"$share/applications/fiabdesk.desktop" <<END
[Desktop Entry]
Type=Application
Name=FiabDesk
Comment=Reliability analysis
Comment[fr]=Analyse de fiabilité
Exec="$here/fiabdesk-window" %f
Icon=fiabdesk
Terminal=false
Categories=Science;Engineering;
MimeType=application/x-fiabdesk;
END

cat >"$share/mime/packages/fiabdesk.xml" <<END
<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-fiabdesk">
    <comment>FiabDesk project</comment>
    <comment xml:lang="fr">Projet FiabDesk</comment>
    <sub-class-of type="application/zip"/>
    <icon name="fiabdesk"/>
    <glob pattern="*.fiab"/>
  </mime-type>
</mime-info>
END

if command -v update-mime-database >/dev/null; then update-mime-database "$share/mime"; fi
if command -v update-desktop-database >/dev/null; then update-desktop-database "$share/applications"; fi
echo "FiabDesk is in your application menu."
