#!/bin/sh
# pack.sh TOP VERSION: writes the web page as one file. It runs where wasm.mk has built the module.
# page/index.html has a mark, on a line of its own, where each part goes.
set -eu
top=$1
here=$top/engine/web

# embed NAME: standard input, in a form that page/runner.js unpacks.
embed() {
    printf '<script type="application/gzip" data-name="%s">' "$1"
    gzip -9 -n | base64 -w 0
    echo '</script>'
}

embed_all() {
    embed wasm <tmc.wasm
    cat tmc.js "$here/commands.js" "$here/worker.js" | embed worker
    (cd "$top" && find machines -type f ! -name local.mk) | LC_ALL=C sort | while read -r file; do
        embed "$file" <"$top/$file"
    done
}

# notice TITLE FILE...
notice() {
    printf '<details><summary>%s</summary><pre tabindex="0">' "$1"
    shift
    sed 's/&/\&amp;/g; s/</\&lt;/g' "$@"
    echo '</pre></details>'
}

notices() {
    for library in gmp libxml2 libyaml; do
        notice "$(cat $library.version)" $library.notice
    done
    notice 'Emscripten, and the C library musl' /usr/share/doc/emscripten/copyright
}

sed "s/@VERSION@/$2/" "$here/page/index.html" | while IFS= read -r line; do
    case $line in
    '/* the styles */') cat "$top/engine/aerun/page/shared.css" "$here/page/style.css" ;;
    '<!-- the notices -->') notices ;;
    '<!-- the files -->') embed_all ;;
    '/* the scripts */') (cd "$here/page" && cat ../../aerun/page/shared.js runner.js editor.js views.js run.js marking.js) ;;
    *) printf '%s\n' "$line" ;;
    esac
done
