# Packages and installs domc with the commands of docs/development.md, unoptimised. Each installed
# program must then build and route a sample in a folder of its own.
. .ci/lib/examples.sh

scratch=$(mktemp -d)
sample=$PWD/samples/sensor-yard.domain
commands=$(installation_commands)
copy_repository "$scratch/domc-ci"
cd "$scratch/domc-ci"

# Dependencies are compiled once, in a directory that is kept. Cargo takes a registry's package of a
# given version to be the same for ever, so all that it kept of ours has to go.
export CARGO_BUILD_BUILD_DIR=${XDG_CACHE_HOME:-$HOME/.cache}/domc-ci/install CARGO_PROFILE_DEV_DEBUG=false
unset CARGO_TARGET_DIR
forget_our_packages() {
    rm -rf "$CARGO_BUILD_BUILD_DIR"/{package,debug/{.fingerprint,deps,incremental}/{,lib}domc*} \
        "${CARGO_HOME:-$HOME/.cargo}"/{registry/{cache,src}/-*/domc*,git/{checkouts,db}/domc-ci-*}
}
forget_our_packages
trap 'forget_our_packages; rm -rf "$scratch"' EXIT

installs=0
cargo() {
    if [ "$1" != install ]; then
        command cargo "$@"
        return
    fi
    installs=$((installs + 1))
    command cargo "$@" --debug --root "$scratch/install-$installs"
}
eval "$commands"
[ $installs = 2 ]

for package in "$scratch"/domc-ci/target/package/*.crate; do
    [ "$(tar -tzf "$package" | grep -cE '^[^/]+/LICENSE-(MIT|APACHE)$')" = 2 ]
done

cd "$scratch"
rm -rf domc-ci
for root in "$scratch"/install-*; do
    cd "$root"
    cp "$sample" yard.domain
    bin/domc --version
    bin/domc build yard.domain
    bin/domc route yard.routes inlet gateway
    bin/domc verify yard.routes
done
cmp "$scratch"/install-{1,2}/yard.routes
