# shellcheck shell=bash
# For the tests of the commands. Each runs in a folder of its own, with the built commands first on
# PATH, and goes on after a failed check so that its log shows them all.
set -u
top=$(cd "${srcdir:-.}" && pwd)
# shellcheck disable=SC2034
machines=$top/machines data=$top/tests/data shared=$top/../shared
PATH=$PWD/bin:$PATH
NODE_PATH=${NODE_PATH:-$top/.ci/node_modules}
export NODE_PATH
# Text is matched byte by byte, whatever the user's language.
export LC_ALL=C
newline='
'
scratch=$(mktemp -d)
cd "$scratch" || exit 99
# Failures are kept in a file, so that one in a pipeline or in $(...) counts too.
records=$(mktemp -d)
npm= # the process that start_npm starts
exec 8>&2 2>"$records/stderr"

finish() {
    ended=$?
    [ -z "$npm" ] || kill "$npm"
    # The shell goes on after a misspelt check, and a pipeline hides a sanitizer's status.
    if [ -s "$records/stderr" ]; then
        ! grep -Eq ': (command )?not found$|Sanitizer|: runtime error: ' "$records/stderr" || ended=1
        cat "$records/stderr" >&8
    fi
    [ ! -e "$records/failed" ] || ended=1
    cd / && rm -rf "$scratch" "$records"
    exit "$ended"
}
trap finish EXIT

fail() {
    : >"$records/failed"
    printf 'FAILED: %s\n' "$*" >&8
    head -c 1500 "$scratch/out" "$scratch/err" >&8 2>/dev/null
}

skip() {
    echo "skipped: $*" >&"${SKIP_NOTES:-2}"
    exit 77
}

# can_try WHAT COMMAND...: whether COMMAND finds what one part of a test needs. If not, it says
# that the part is skipped.
can_try() {
    can_try_what=$1
    shift
    "$@" >/dev/null 2>&1 && return
    echo "skipped in ${0##*/}: $can_try_what" >&"${SKIP_NOTES:-2}"
    return 1
}

# sample COUNT: how many cases to take from a long series. It is all COUNT if THOROUGH is set, as it
# is in CI, and otherwise a fifth.
sample() {
    if [ -n "${THOROUGH:-}" ]; then echo "$1"; else echo $(($1 / 5)); fi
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

# interrupt SIGN COMMAND...: runs COMMAND until Ctrl-C. A busy computer may not have come to the
# moment that is meant, so it is given longer and longer, until its output has the text SIGN.
interrupt() {
    sign=$1
    shift
    for seconds in 0.1 0.5 2 10 50; do
        run 130 timeout --foreground --preserve-status -s INT $seconds "$@"
        ! grep -aqF -e "$sign" "$scratch/out" || return 0
    done
    fail "$last: no '$sign' in out"
}

# The checks below start no process, since the tests make many thousands of them. That is why the
# tests need bash.

# slurp FILE: sets `contents` to the file, with a line end for each zero byte.
slurp() {
    local piece=
    contents=
    {
        while IFS= read -r -d '' piece; do
            contents+=$piece$newline
        done
    } <"$1" || return
    contents+=$piece
}

# holds_whole TEXT: `contents` has TEXT, and not as part of a longer word, number or option.
holds_whole() {
    local befores=('') afters=('') before after padded=$newline$contents$newline
    [[ -n $1 && $1 != *"$newline"* ]] || return
    # Patterns for what may stand on each side. Regular expressions are far slower on a long text.
    case $1 in
    [0-9]*) befores=('[![:alnum:]_.,-]' '[!0-9][.,]' '[[:alnum:]]-') ;;
    [A-Za-z_]*) befores=('[![:alnum:]_]') ;;
    -*) befores=('[![:alnum:]-]') ;;
    esac
    case $1 in
    *[0-9]) afters=('[![:alnum:]_.,]' '[.,][!0-9]') ;;
    *[A-Za-z_]) afters=('[![:alnum:]_-]' '-[![:alnum:]]') ;;
    esac
    for before in "${befores[@]}"; do
        for after in "${afters[@]}"; do
            [[ $padded != *$before"$1"$after* ]] || return 0
        done
    done
    return 1
}

# has FILE TEXT...: each is within one line, and whole, so that 6 is not found in 6999.
has() {
    local file=$1 text contents
    shift
    [ $# -gt 0 ] || fail "${last:-}: nothing to look for in $file"
    slurp "$file"
    for text; do
        holds_whole "$text" || fail "${last:-}: no '$text' in $file"
    done
}

# lacks FILE TEXT...: the file is there, and holds none of them, even as part of a word.
lacks() {
    local file=$1 text contents
    shift
    [ $# -gt 0 ] || fail "${last:-}: nothing to look for in $file"
    slurp "$file" || fail "${last:-}: there is no $file"
    for text; do
        [[ $contents != *"$text"* ]] || fail "${last:-}: '$text' is in $file"
    done
}

# at_least COUNT FILE: lines. A loop over an empty list would check nothing.
at_least() {
    local count=0 line
    while [ "$count" -lt "$1" ] && { IFS= read -r line || [ -n "$line" ]; }; do
        count=$((count + 1))
    done <"$2"
    [ "$count" -ge "$1" ] || fail "${last:-}: $2 has fewer than $1 lines"
}

# is FILE TEXT: the whole file, apart from line ends at its end.
is() {
    local contents
    slurp "$1" || fail "${last:-}: there is no $1"
    while [[ $contents == *"$newline" ]]; do
        contents=${contents%?}
    done
    [[ $contents == "$2" ]] || fail "${last:-}: $1 is not '$2'"
}

# read_short VARIABLE FILE: reads all of a file, if it is short and has no zero byte. `read` fails
# just when it comes to the end.
read_short() {
    [ -f "$2" ] && [ -r "$2" ] && ! IFS= read -r -d '' -n 50000 "$1" <"$2"
}

same() {
    local first second
    if read_short first "$1" && read_short second "$2" && [[ $first == "$second" ]]; then
        return
    fi
    cmp -s "$1" "$2" || fail "${last:-}: $1 and $2 differ: $(diff "$1" "$2" | head -n 6)"
}

# differ FILE FILE: both are there, and they are not the same.
differ() {
    cmp -s "$1" "$2"
    [ $? -eq 1 ] || fail "${last:-}: $1 and $2 are the same, or one is missing"
}

# no_match FILE PATTERN: the file is there, and no line matches this extended regular expression.
no_match() {
    grep -aqE -e "$2" "$1"
    [ $? -eq 1 ] || fail "${last:-}: $1 matches '$2', or there is no such file"
}

# row TEXT...: each is a whole line of the report, apart from the widths of the gaps.
row() {
    local text contents
    slurp out
    while [[ $contents == *'  '* ]]; do
        contents=${contents//  / }
    done
    for text; do
        [[ $newline$contents$newline == *"$newline$text$newline"* ]] || fail "${last:-}: no row '$text'"
    done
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
    local contents
    slurp "$scratch/out"
    if [[ $contents =~ \""$1"\":\ ([0-9]+) ]]; then
        echo "${BASH_REMATCH[1]}"
    else
        fail "${last:-}: no number for $1"
    fi
}

has_node_package() {
    # Node is slow to start, so it is asked only about a package that is not in the usual place.
    if [ -d "$NODE_PATH/$1" ] && command -v node >/dev/null; then
        return
    fi
    node -e 'require.resolve(process.argv[1])' "$1" 2>/dev/null
}

# find_browser: sets `browser` to a Chromium that browser.js can drive, or skips the test.
find_browser() {
    # shellcheck disable=SC2034
    browser=$(command -v chromium-headless-shell || command -v chromium || command -v chromium-browser ||
        command -v google-chrome) || skip "Chromium is absent"
    has_node_package playwright-core || skip "the npm package playwright-core is absent"
}

# start_npm WHAT: starts the npm emulator, for on_npm, or else says that WHAT is skipped. Node is
# slow to start, so one process takes all of a test's decks, through two named pipes.
start_npm() {
    can_try "$1 on the npm package analytical-engine, which is absent" has_node_package analytical-engine || return
    mkfifo "$records/decks" "$records/printed"
    # It finds included cards in its working folder.
    (cd "$machines/library" && exec node "$top/tests/commands/npm-engine.js" "$records/decks" "$records/printed") &
    npm=$!
}

# on_npm DECK: what the deck prints there.
on_npm() {
    cat "$1" >"$records/decks" && cat "$records/printed"
}
