#!/usr/bin/env bash
# Tests the interface to PARI against conda-forge's builds of 2.17. It needs micromamba.
#
#   tests/scripts/pari_versions.sh [--all]     with --all, the whole workspace is tested

set -euo pipefail
cd "$(dirname "$0")/../.."

# A folder of its own, so that the ordinary build stays as it is.
CARGO_TARGET_DIR=$(realpath -m "${CARGO_TARGET_DIR:-target}/pari-2.17")
export CARGO_TARGET_DIR
packages=(-p g2cert-pari)
[[ ${1:-} != --all ]] || packages=(--workspace)

for build in single pthread; do
    [[ -d $CARGO_TARGET_DIR/$build ]] ||
        micromamba create --quiet --yes --prefix "$CARGO_TARGET_DIR/$build" --channel conda-forge "pari=2.17.*=*_$build"
done

if complaint=$(PARI_DIR=$CARGO_TARGET_DIR/single cargo build --locked -p g2cert-pari 2>&1); then
    echo "a PARI without thread-local storage was not refused" >&2
    exit 1
fi
grep "^error.*no thread-local storage" <<<"$complaint" || {
    echo "$complaint" >&2
    exit 1
}

PARI_DIR=$CARGO_TARGET_DIR/pthread cargo test --locked "${packages[@]}"
