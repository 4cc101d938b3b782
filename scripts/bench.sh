#!/usr/bin/env bash
# The benchmark of docs/performance.md. An earlier release's index.html may be given, to compare with.
# BENCH_ROWS=receiver,sizes runs only those rows.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/toolchain.sh

ensure_build_tools
ensure_test_tools
python="$TOOLS/python/bin/python"
if ! "$python" -c "import skrf, emi_receiver" 2>/dev/null; then
  say "installing scikit-rf and emi-receiver into $TOOLS/python"
  python3 -c "import ensurepip" 2>/dev/null || apt_install python3-venv
  python3 -m venv "$TOOLS/python"
  "$python" -m pip install --quiet scikit-rf emi-receiver numba
fi
build_page
# These would hold numpy to a slower kernel than its own choice.
env -u OPENBLAS_CORETYPE -u OPENBLAS_L2_SIZE node bench/run.mjs "$python" "$@"
