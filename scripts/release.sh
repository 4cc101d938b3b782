#!/usr/bin/env bash
# Builds the page, and packs it with the manual as target/filterfit-VERSION.tar.gz.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/toolchain.sh

ensure_build_tools
build_page
node scripts/archive.mjs target
