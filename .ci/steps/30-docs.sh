# Every example and command of the README and docs/, each page in a clean copy of the repository.
. .ci/lib/examples.sh

cargo build --locked --package domc
target=$(realpath "${CARGO_TARGET_DIR:-target}")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
copy_repository "$scratch/domc"
install -D "$target/debug/domc" "$scratch/bin/domc"
cd "$scratch/domc"
ln -s "$target" target

unset CARGO_TARGET_DIR
export CARGO_INSTALL_ROOT=$scratch/installed TOOLS=${XDG_CACHE_HOME:-$HOME/.cache}/domc-ci/cargo-fuzz
export PATH=$scratch/bin:$TOOLS/bin:$PATH

# is_refused_with CODE FILE
is_refused_with() {
    local status=0
    domc build "$2" -o "$2.routes" 2>"$2.messages" || status=$?
    cat "$2.messages"
    [ $status -le 1 ] && grep -qE "^(error|warning)\[$1\]" "$2.messages"
}

# run_commands FILE: whatever the commands write to /tmp or to the home folder stays in the copy.
run_commands() {
    if [[ $(installation_commands) == *"$(<"$1")"* ]]; then
        echo "   run by 90-install.sh"
        return
    fi
    sed -i "s|/tmp/|$PWD/.tmp/|g; s|~/|$PWD/.tmp/|g" "$1"
    bash -euo pipefail -c '. .ci/lib/stand-ins.sh; . "$0"' "$1"
}

# try_block FILE LANGUAGE [error=CODE]
try_block() {
    case "${*:2}" in
        sh) run_commands "$1" ;;
        domain) domc build "$1" -o "$1.routes" ;;
        "domain error="*) is_refused_with "${3#error=}" "$1" ;;
        text | json | lua | rust | toml | ts) ;;
        *) echo "mark this block as sh, domain, domain error=CODE or text" && false ;;
    esac
}

failed=0
for page in $(git ls-files README.md "docs/*.md"); do
    if grep -qF "examples $page " .ci/steps/*.sh; then
        echo "ok $page: run by a later step, which has its tools"
        continue
    fi
    git clean -qfdx --exclude=/target
    mkdir .tmp
    blocks=$(split_blocks "$scratch/blocks" <"$page")
    while read -r line language option; do
        [ "$line" ] || continue
        if try_block "$scratch/blocks/$line" $language $option </dev/null >"$scratch/log" 2>&1; then
            echo "ok $page:$line $language $option"
            grep -aE '^   (cargo |domc |tests/fuzz/run |\.ci/run|run by )' "$scratch/log" || true
        else
            echo "FAILED $page:$line"
            cat "$scratch/blocks/$line" "$scratch/log"
            failed=1
        fi
    done <<<"$blocks"
done
exit $failed
