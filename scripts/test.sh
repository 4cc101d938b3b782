#!/usr/bin/env bash
# Every lint and test.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/toolchain.sh

ensure_build_tools
ensure_test_tools

say "formatting, lints and types"
cargo fmt --check
cargo clippy --locked --all-targets -- --deny warnings
cargo clippy --locked --all-targets --target $WASM_TARGET -- --deny warnings
node scripts/check-imports.mjs
shellcheck --external-sources scripts/*.sh .ci/run
oxlint --deny-warnings src scripts bench tests/browser
prettier --log-level warn --check src style scripts bench tests/browser
tsc

say "unit tests"
cargo test --locked

build_page
say "browser tests"
node --test --test-concurrency=1 --test-reporter=spec tests/browser/*.test.mjs
