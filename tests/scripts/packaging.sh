#!/bin/bash
# Installs the last commit in each way that docs/install.md offers, and proves the paper's first
# theorem outside the checkout. It takes several release builds, and changes nothing on the system.
#
#   tests/scripts/packaging.sh

set -euo pipefail

root=$(realpath "$(dirname "$0")/../..")
commit=$(git -C "$root" rev-parse HEAD)
work=$(mktemp -d)
declare -r root commit work
trap 'rm -rf "$work"' EXIT
export CARGO_TARGET_DIR=$work/target
cd "$work"
git clone --quiet --no-checkout "$root" source
git -C source checkout --quiet -B packaging "$commit"
declare -ra install=(cargo install --quiet --locked --git "file://$work/source" --branch packaging --root "$work/cargo")

# Runs a command in a mount namespace in which PARI's headers are hidden.
without_pari() {
    local headers
    headers=$(find /usr/include -type d -name pari -print -quit)
    unshare --map-root-user --mount bash -c 'mount -t tmpfs none "$0" && exec "$@"' "$headers" "$@"
}

without_m4() {
    mkdir -p tools
    # Earlier folders of the PATH win, and GMP's configure also tries gm4.
    local folder
    for folder in ${PATH//:/ }; do
        [[ ! -d $folder ]] || cp --symbolic-link --no-clobber "$folder"/* tools 2>/dev/null || true
    done
    rm -f tools/{m4,gm4}
    PATH=$work/tools GMP_MPFR_SYS_CACHE=_ CARGO_TARGET_DIR=$work/bare-target "$@"
}

fails_naming() {
    local -r name=$1
    if "${@:2}" >failure.log 2>&1 || ! grep -w -- "$name" failure.log | tail -n 1; then
        echo "expected a failure that names $name:" >&2
        tail failure.log >&2
        return 1
    fi
}

proves_first_theorem() {
    "$1/g2cert" prove "[[0,1,1,-2,-1,1],[1]]" -o c.cert >/dev/null
    "$1/g2cert-check" c.cert | grep -w 11
    rm c.cert
}

echo "== the checker alone"
without_pari "${install[@]}" g2cert-check
[[ $(ldd cargo/bin/g2cert-check) != *pari* ]]

echo "== missing system packages"
fails_naming libpari-dev without_pari "${install[@]}" g2cert
fails_naming 'No usable m4' without_m4 cargo build --manifest-path source/Cargo.toml --locked -p gmp-mpfr-sys

echo "== cargo install"
"${install[@]}" g2cert
proves_first_theorem cargo/bin

echo "== the Python package"
source/tests/scripts/python_package.sh

echo "== Debian packages"
source/.ci/package packages
rm -rf source target
[[ $(dpkg-deb --field packages/g2cert-check_*.deb Depends) != *pari* ]]
[[ $(dpkg-deb --field packages/g2cert_*.deb Depends) == *libpari* ]]
apt-get install --simulate --quiet=2 ./packages/*.deb
for package in packages/*.deb; do
    dpkg-deb --extract "$package" unpacked
done
proves_first_theorem unpacked/usr/bin
echo "all installations work"
