# The Python package, unoptimised: installed from the checkout and from its wheel, linted and tested.
. .ci/lib/editors.sh
. .ci/lib/examples.sh
python3 -c 'import ensurepip' || need_packages python3-venv

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export MATURIN_PEP517_ARGS="--profile dev" PIP_DISABLE_PIP_VERSION_CHECK=1 PIP_QUIET=1
export PYTHONDONTWRITEBYTECODE=1 MYPY_CACHE_DIR=$cache/mypy RUFF_NO_CACHE=true
examples docs/python.md python "$scratch" >"$scratch/guide.py"

# The guide's commands install the package, and make a wheel.
python3 -m venv "$scratch/from-checkout"
. "$scratch/from-checkout/bin/activate"
eval "$(examples docs/python.md sh "$scratch")"
(cd "$scratch" && python -W error guide.py)

python -m venv "$scratch/from-wheel"
(
    cd "$scratch"
    from-wheel/bin/pip install "$(echo wheels/domc-*-abi3-*.whl)[shapely]"
    from-wheel/bin/python -W error guide.py
)

pip install mypy==2.5.0 pytest==9.2.0 ruff==0.17.8 types-shapely==2.1.0.20261030
ruff check
ruff format --check
mypy --strict crates/python/python/domc crates/python/benches "$scratch/guide.py"
(cd "$scratch" && python -m mypy.stubtest domc._native)
pytest -q -p no:cacheprovider crates/python/tests
cargo clippy --workspace --all-targets --locked --features domc-python/extension -- -D warnings
