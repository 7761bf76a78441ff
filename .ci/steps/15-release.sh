# No public item of a released library is gone or broken, and each release's tests and examples compile
# against today's libraries. Left to itself, cargo-semver-checks would compile the dependencies anew for
# each crate and each side. So it is given rustdoc's output, made in the target directory where clippy
# has checked them already.
releases=(e855164 a3e8a29)
version=0.51.0

cache=${XDG_CACHE_HOME:-$HOME/.cache}/domc-ci
tool=$cache/cargo-semver-checks-$version
if [ ! -x "$tool/bin/cargo-semver-checks" ]; then
    # Its manifest has 300 dependencies optimised even in a debug build, for a run of seconds.
    cargo install cargo-semver-checks --version $version --locked --debug --root "$tool" \
        --config profile.dev.debug=false --config 'profile.dev.package."*".opt-level=0'
fi

CARGO_TARGET_DIR=$(realpath -m "${CARGO_TARGET_DIR:-target}")
export CARGO_TARGET_DIR RUSTDOC=$PWD/.ci/lib/rustdoc-json
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# describe FOLDER: fills it with a file for each library of the workspace in the current folder.
describe() {
    local made=$CARGO_TARGET_DIR/doc
    mkdir "$1"
    rm -f "$made"/*.json
    cargo doc --quiet --locked --no-deps --lib --package domc-tables --no-default-features
    mv "$made/domc_tables.json" "$1/domc_tables.no_std.json"
    cargo doc --quiet --locked --no-deps --lib --workspace --exclude domc-oracle --features domc-tables/std
    mv "$made"/*.json "$1"
}

# apart COMMAND…: under a wrapper, Cargo keeps a workspace's artefacts apart. Without one it would take
# today's crates for a copy's, which have the same names, versions and relative paths. Copies are told
# from each other by their files' times, hence `tar -m`.
apart() {
    RUSTC_WORKSPACE_WRAPPER=$(command -v env) "$@"
}

describe "$scratch/today"
failed=0
for release in "${releases[@]}"; do
    # A release is described once for each compiler.
    released=$cache/api-$release-$(rustc --version | cut -d ' ' -f 2)
    if [ ! -d "$released" ]; then
        git archive --prefix="$release/" "$release" | tar -xm -C "$scratch"
        (cd "$scratch/$release" && apart describe "$scratch/released")
        mv "$scratch/released" "$released"
    fi

    # The release's files drive the loop, so a new crate is skipped and a lost one fails. The version
    # number would allow any change while it is 0.x or the same, hence the release type.
    for old in "$released"/*.json; do
        echo "-- $release: $(basename "$old" .json)"
        "$tool/bin/cargo-semver-checks" semver-checks --release-type minor \
            --baseline-rustdoc "$old" --current-rustdoc "$scratch/today/${old##*/}" || failed=1
    done

    # These see what that tool does not, such as a changed type of a parameter.
    echo "-- $release: tests and examples"
    mixed=$scratch/mixed-$release
    mkdir "$mixed"
    tar -c Cargo.toml Cargo.lock LICENSE-* crates grammar samples tests/oracle | tar -xm -C "$mixed"
    rm -rf "$mixed"/crates/*/{tests,examples}
    git archive "$release" 'crates/*/tests/*' 'crates/*/examples/*' | tar -xm -C "$mixed"
    (cd "$mixed" && apart cargo check --quiet --locked --workspace --exclude domc --tests --examples) || failed=1
done
exit $failed
