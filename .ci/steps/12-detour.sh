# The benchmark's Detour is behind a feature, since it takes more than Rust to build.
. .ci/lib/editors.sh
need_packages cmake libclang-dev

cargo clippy --package domc-bench --features detour --all-targets --locked -- -D warnings
