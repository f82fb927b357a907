#!/bin/bash
# Repeats the figures of docs/performance.md, in about ten minutes. The comparison
# with PRISM needs prism on the PATH. Arguments go to go test, as in -benchtime 1x.
set -euo pipefail
cd "$(dirname "$0")/.."

command -v prism >/dev/null || echo "prism is not on the PATH, so it is left out" >&2
go test -p 1 -run '^$' -bench . -benchtime 2s ./internal/export/prism ./enumerate ./internal/premises ./internal/ceiling ./internal/trials ./sample ./search \
  ./internal/plan ./internal/graphfile ./internal/conform "$@"
