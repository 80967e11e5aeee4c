#!/bin/bash
# Installs the last commit's Python package from a wheel and from a git URL, and with each proves
# the paper's first theorem outside the checkout.
#
#   tests/scripts/python_package.sh     SETUPTOOLS_RUST_CARGO_PROFILE=dev makes it quicker

set -euo pipefail

root=$(realpath "$(dirname "$0")/../..")
commit=$(git -C "$root" rev-parse HEAD)
work=$(mktemp -d)
declare -r root commit work
trap 'rm -rf "$work"' EXIT
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$work/target}
unset G2CERT_BIN_DIR PYTHONPATH
cd "$work"

# Installs a requirement in a new environment, which is not on the PATH.
works_from() {
    python3 -m venv --clear installed
    installed/bin/pip install --quiet --disable-pip-version-check "$1"
    installed/bin/python - <<'PYTHON'
from importlib.resources import files

import g2cert

result = g2cert.prove([[0, 1, 1, -2, -1, 1], [1]])
print(result)
assert result.status == "proved" and len(result.points) == 11
assert g2cert.check(result).verdict == "valid"
assert files("g2cert").joinpath("py.typed").is_file()
PYTHON
    [[ $(ldd installed/bin/g2cert) != *pari* ]]
}

echo "== from a wheel, built from the source distribution"
git clone --quiet --no-checkout "$root" source
git -C source checkout --quiet "$commit"
python3 -m venv builder
builder/bin/pip install --quiet --disable-pip-version-check build
builder/bin/python -m build --outdir dist source >build.log 2>&1 || {
    tail -n 30 build.log >&2
    exit 1
}
rm -rf source
ls -l dist
works_from dist/*.whl

echo "== from a git URL"
works_from "git+file://$root@$commit"
echo "both installations work"
