#!/bin/sh
# Usage: setup.sh [PACKAGE...]
# Installs what building and testing need, and any further packages given, on Debian or Ubuntu.
# Elsewhere it names them, and succeeds so that a build can follow.
set -eu

set -- gcc libc6-dev make pkg-config libyaml-dev libutf8proc-dev libsundials-dev \
    libsuitesparse-dev check python3 python3-pytest python3-pytest-xdist python3-jsonschema \
    python3-yaml libexpat1-dev liblapacke-dev libcairo2-dev fonts-dejavu-core graphviz \
    libzip-dev libmicrohttpd-dev libopenmpi-dev openmpi-bin git "$@"

if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
    cat <<END
This system has no apt, so nothing was installed. Use its own package manager for:
  to build  a C11 compiler, pkg-config, and with their headers libyaml, utf8proc,
            expat, libzip, SUNDIALS 6 or 7 (CVODE) and SuiteSparse (KLU)
  optional  LAPACKE (analysis), cairo (PNG and PDF), Graphviz (diagrams),
            libmicrohttpd (explore), git (install) and an MPI (batches on a cluster)
  to test   Check, and Python 3 with pytest, jsonschema and PyYAML
Debian calls them: $*
END
    exit 0
fi

missing=
for package in "$@"; do
    dpkg-query -W -f '${Status}\n' "$package" 2>/dev/null | grep -q 'ok installed$' ||
        missing="$missing $package"
done
[ -n "$missing" ] || exit 0

if [ "$(id -u)" -eq 0 ]; then
    as_root=
elif command -v sudo >/dev/null; then
    as_root=sudo
else
    echo "setup: there is no sudo here. As root, run: apt-get install$missing" >&2
    exit 1
fi

# A machine that has just started may still be updating itself, so wait for the lock.
apt_get() {
    $as_root env DEBIAN_FRONTEND=noninteractive apt-get -q -y -o DPkg::Lock::Timeout=300 "$@"
}

echo "setup: installing$missing"
apt_get update || echo "setup: some package lists could not be updated; trying with the rest" >&2
# shellcheck disable=SC2086 # a list of words
apt_get install --no-install-recommends $missing
