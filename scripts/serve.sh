#!/usr/bin/env bash
# Builds dist/ and serves it on loopback. With --build-only it stops after the build.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/toolchain.sh

case "${1:-}" in
  "" | --build-only) ;;
  *) fail "usage: scripts/serve.sh [--build-only]   (PORT chooses the port)" ;;
esac

ensure_build_tools
build_page
[ "${1:-}" = --build-only ] || exec node scripts/serve.mjs dist "${PORT:-8080}"
