#!/bin/sh
# Writes the input on which universal.xml runs a two-symbol machine.
#
#   sh encode.sh MACHINE TAPE
#
# MACHINE is standard text. TAPE is its tape in 0 and 1, with o or x for the cell under the head.
set -eu
[ $# -ne 2 ] || set -- "$(printf '%s' "$1" | tr '[:lower:]' '[:upper:]')" "$2"
entry='([01][LR][A-Z]|---)'
if [ $# -ne 2 ] || ! printf '%s\n' "$1" | grep -Eqx "$entry$entry(_$entry$entry)*" ||
    ! printf '%s\n' "$2" | grep -Eqx '[01]*[ox][01]*'; then
    echo "usage: sh encode.sh 1RB1LB_1LA1RZ 00o0" >&2
    echo "The machine has two symbols; the tape marks its head with o (on 0) or x (on 1)." >&2
    exit 2
fi
printf '%s\n' "$1" | awk -F_ -v tape="$2" '
function encode(text,    next_state, code) {
    if (text == "---")
        return "1R"
    code = substr(text, 1, 2)
    next_state = index("ABCDEFGHIJKLMNOPQRSTUVWXYZ", substr(text, 3))
    if (next_state <= NF)
        while (next_state-- > 0)
            code = code "i"
    return code
}
{
    for (state = 1; state <= NF; state++)
        printf "%s%s,%s", state == 1 ? "#T" : "S", encode(substr($state, 1, 3)), encode(substr($state, 4))
    print "|" tape
}'
