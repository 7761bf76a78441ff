# Read by the shell that runs a page's commands. These functions catch the commands that cannot run
# as shown, and each says what is done instead. Any other command runs as it is.

# covered_by STEP COMMAND...: succeeds if that step of CI runs the command.
covered_by() {
    echo "   ${*:2}: run by $1"
    grep -qF -- "${*:2}" ".ci/steps/$1"
}

.ci/run() { echo "   .ci/run: this is it"; }

cargo() {
    case "$*" in
        "test --workspace" | "fmt "* | "clippy "*) covered_by 10-rust.sh cargo "$@" ;;
        "bench "*)
            echo "   cargo $*: checked by the compiler, not timed"
            [[ $* == *" --bench "* ]] || set -- "$@" --benches
            command cargo check "${@:2}"
            ;;
        "install "*cargo-fuzz)
            echo "   cargo $*: unoptimised, and kept for the next run"
            command cargo "$@" --debug --root "$TOOLS"
            ;;
        *) command cargo "$@" ;;
    esac
}

tests/fuzz/run() {
    echo "   tests/fuzz/run $*: unoptimised, on its seeds alone"
    CARGO_PROFILE_RELEASE_OPT_LEVEL=0 CARGO_TARGET_DIR=$PWD/target/fuzz \
        command tests/fuzz/run "$1" 600 -runs=0
}

domc() {
    if [[ " $* " != *" --watch "* ]]; then
        command domc "$@"
        return
    fi
    echo "   domc $*: ended after its first build"
    local first_build watcher
    exec {watcher}< <(exec domc "$@" --json)
    read -r -t 60 -u "$watcher" first_build || true
    kill $!
    [[ $first_build == *'"stages"'* ]]
}
