# Packages and installs domc with the commands of docs/development.md, unoptimised. Each installed
# program must then build and route a sample in a folder of its own.
. .ci/lib/examples.sh

scratch=$(mktemp -d)
sample=$PWD/samples/sensor-yard.domain
commands=$(installation_commands)
target=$(realpath -m "${CARGO_TARGET_DIR:-target}")
copy_repository "$scratch/domc-ci"
cd "$scratch/domc-ci"

# Only the tests need the packages that the manifest has optimised in a debug build.
sed -i '/^domc-[a-z]*\.opt-level = /d' Cargo.toml
git -c user.name=ci -c user.email= commit -qam "Optimise nothing"

# The dependencies are those that earlier steps have compiled. Cargo takes a registry's package of a
# given version to be the same for ever, so all that it kept of ours has to go. Hence this step is last.
export CARGO_BUILD_BUILD_DIR=$target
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
