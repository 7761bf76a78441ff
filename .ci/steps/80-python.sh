# The Python package, unoptimised: installed from the checkout and from its wheel, linted and tested.
# Then the tutorial, which needs both that package and the C library.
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

# The tutorial installs the wheel from above, and its C library is the one that 70-c.sh has compiled.
need_packages cmake
mkdir "$scratch/tutorial"
examples docs/tutorial.md python "$scratch" >"$scratch/tutorial/route.py"
examples docs/tutorial.md c "$scratch" >"$scratch/tutorial/route.c"
(
    # Or else the tutorial's own environment would restore the PATH from before this one.
    deactivate
    PATH=$(realpath "${CARGO_TARGET_DIR:-target}/debug"):$PATH
    export CMAKE_BUILD_TYPE=Debug
    package=$PWD/crates/python
    pip() { [ "$*" = "install $package" ] && command pip install "$scratch"/wheels/domc-*.whl; }
    cc() { command cc -std=c99 -pedantic -Wall -Wextra -Wconversion -Werror "$@"; }
    eval "$(examples docs/tutorial.md sh "$scratch")"
    python -W error route.py >from-python
    ./route >from-c
    diff <(head -n -1 from-python) from-c
)

pip install mypy==2.5.0 pytest==9.2.0 ruff==0.17.8 types-shapely==2.1.0.20261030
ruff check
ruff format --check
mypy --strict crates/python/python/domc crates/python/benches "$scratch/guide.py"
(cd "$scratch" && python -m mypy.stubtest domc._native)
pytest -q -p no:cacheprovider crates/python/tests
cargo clippy --workspace --all-targets --locked --features domc-python/extension -- -D warnings
