# Format, lints, and the README's test command.
cargo fmt --all --check
cargo clippy --workspace --all-targets --locked -- -D warnings
cargo test --workspace --locked
# The test of a full disk mounts one.
cargo test --workspace --locked --test cli -- --ignored
