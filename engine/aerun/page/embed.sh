#!/bin/sh
# Writes C that holds the replay page as a terminated array, with its styles and scripts in place.
set -eu
cd "$(dirname "$0")"
echo 'const unsigned char page_html[] = {'
while IFS= read -r line; do
    case $line in
    '/* the styles */') cat shared.css page.css ;;
    '/* the scripts */') cat shared.js timeline.js panels.js program.js player.js ;;
    *) printf '%s\n' "$line" ;;
    esac
done <page.html | od -An -v -tu1 | sed 's/[0-9][0-9]*/&,/g'
echo '0};'
