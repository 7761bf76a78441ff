# The grammars and the VS Code extension, which is packaged and then used in a real VS Code. Also
# the page that `domc render` writes, which takes the same linters and the same browser.
. .ci/lib/editors.sh
need_packages chromium fonts-liberation
need_node
need_code_server
need_tree_sitter

cargo build --locked --package domc
programs=$(realpath "${CARGO_TARGET_DIR:-target}/debug")
export PATH=$programs:$PATH

cd editors/vscode
npm ci --ignore-scripts --no-audit --no-fund
npm run --silent types
npm run --silent lint
npm run --silent test
npm run --silent test:grammar
(
    export PATH=$PWD/node_modules/.bin:$PATH
    tsx --test test/page/*.test.ts
    rules=$PWD/eslint.config.mts
    cd ../../crates/render/src/page
    tsc -p .
    eslint --max-warnings 0 --config "$rules" script
    prettier --print-width 100 --check .
)
npm run --silent package -- --server "$programs/domc"
npm run --silent test:editor
