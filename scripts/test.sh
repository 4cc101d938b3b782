#!/usr/bin/env bash
# Every lint and test.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/toolchain.sh

ensure_build_tools
ensure_test_tools

# The calculator apart from the other crates, as it is built: together, hayro would switch on features of what they share.
cargo_each() {
  cargo "$1" --locked --package filterfit --package filterfit-page "${@:2}"
  cargo "$1" --locked --workspace --exclude filterfit --exclude filterfit-page "${@:2}"
}

say "formatting, lints and types"
cargo fmt --all --check
for target in "" "--target=$WASM_TARGET"; do
  cargo_each clippy --all-targets ${target:+"$target"} -- --deny warnings
done
for crate in . crates/*; do
  node scripts/check-imports.mjs "$crate"
done
shellcheck --external-sources scripts/*.sh .ci/run
oxlint --deny-warnings src scripts bench tests/browser
prettier --log-level warn --check src style scripts bench tests/browser
tsc

say "unit tests"
cargo_each test

build_page
say "browser tests"
node --test --test-concurrency=1 --test-reporter=spec tests/browser/*.test.mjs
