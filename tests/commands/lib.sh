# shellcheck shell=sh
# For the tests of the commands. Each runs in a folder of its own, with the built commands first on
# PATH, and goes on after a failed check so that its log shows them all.
set -u
top=$(cd "${srcdir:-.}" && pwd)
# shellcheck disable=SC2034
machines=$top/machines data=$top/tests/data shared=$top/../shared
PATH=$PWD/bin:$PATH
NODE_PATH=${NODE_PATH:-$top/.ci/node_modules}
export NODE_PATH
scratch=$(mktemp -d)
cd "$scratch" || exit 99
failures=0

finish() {
    ended=$?
    cd / && rm -rf "$scratch"
    [ "$failures" -eq 0 ] || ended=1
    exit "$ended"
}
trap finish EXIT

fail() {
    failures=$((failures + 1))
    echo "FAILED: $*"
    head -c 1500 "$scratch/out" "$scratch/err" 2>/dev/null
}

skip() {
    echo "skipped: $*" >&"${SKIP_NOTES:-2}"
    exit 77
}

# run STATUS COMMAND...: leaves the output in the files out and err.
run() {
    wanted=$1
    shift
    last=$*
    "$@" >"$scratch/out" 2>"$scratch/err"
    got=$?
    [ "$got" -eq "$wanted" ] || fail "$last: exit status $got, not $wanted"
}

# has FILE TEXT...
has() {
    file=$1
    shift
    for text; do
        grep -qF -e "$text" "$file" || fail "${last:-}: no '$text' in $file"
    done
}

lacks() {
    ! grep -qF -e "$2" "$1" || fail "${last:-}: '$2' is in $1"
}

same() {
    cmp -s "$1" "$2" || fail "${last:-}: $1 and $2 differ: $(diff "$1" "$2" | head -n 6)"
}

# is FILE TEXT: the whole file, apart from line ends at its end.
is() {
    [ "$(cat "$1")" = "$2" ] || fail "${last:-}: $1 is not '$2'"
}

# refused TEXT COMMAND...: exit status 2, with TEXT in the message.
refused() {
    message=$1
    shift
    run 2 "$@"
    has "$scratch/err" "error: " "$message"
}

# through OPTIONS...: compiles to deck.ae and runs it, strictly and as JSON. The check must agree.
through() {
    run 0 tmc -o deck.ae "$@"
    run 0 aerun --strict --json deck.ae
    last="tmc $*"
    has out '"check": "agree"'
}

# number KEY: the first such number in the JSON in out.
number() {
    grep -o "\"$1\": [0-9]*" "$scratch/out" | head -n 1 | cut -d ' ' -f 2
}

has_node_package() {
    node -e 'require(process.argv[1])' "$1" 2>/dev/null
}
