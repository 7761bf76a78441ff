# The fuzz targets are a workspace of their own, with the main one's versions and target directory.
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-target}
cp -u Cargo.lock tests/fuzz
cargo fmt --manifest-path tests/fuzz/Cargo.toml --check
# Clippy links nothing, so libFuzzer need not be compiled.
export CUSTOM_LIBFUZZER_PATH=/unused/libfuzzer.a
cargo clippy --manifest-path tests/fuzz/Cargo.toml --all-targets -- -D warnings
