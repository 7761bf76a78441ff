# Debian's Neovim, with our settings, gets diagnostics and a hover from the server.
. .ci/lib/editors.sh
need_packages neovim

cargo build --locked --package domc
PATH=$(realpath "${CARGO_TARGET_DIR:-target}/debug"):$PATH

home=$(mktemp -d)
trap 'rm -rf "$home"' EXIT
XDG_CACHE_HOME=$home XDG_CONFIG_HOME=$home XDG_DATA_HOME=$home XDG_STATE_HOME=$home \
    timeout 600 nvim --headless -n -i NONE -u editors/neovim/domc.lua \
    -c 'luafile tests/lsp/neovim.lua' samples/sensor-yard.domain </dev/null
