#!/bin/sh
# Makes a Debian package of what `make install` installs. package.mk sets the variables that start
# with PF_. DEBFULLNAME and DEBEMAIL name the maintainer.
set -eu
umask 022

if ! command -v dpkg-shlibdeps >/dev/null; then
    echo "deb: this needs dpkg-dev; install it with: apt-get install dpkg-dev" >&2
    exit 1
fi

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
root=$work/debian/patchflow
libdir=/usr/lib/$(dpkg-architecture -q DEB_HOST_MULTIARCH)
library=$root$libdir/libpatchflow.so.$PF_VERSION
architecture=$(dpkg --print-architecture)
package=$PF_OUT/patchflow_${PF_VERSION}_$architecture.deb

lay_out() {
    PF_DESTDIR=$root PF_PREFIX=/usr PF_LIBDIR=$libdir sh engine/package/install.sh install
    mv "$root/usr/share/zsh/site-functions" "$root/usr/share/zsh/vendor-completions"
    gzip -9n "$root/usr/share/man/man1/patchflow.1"
    install -D -m 644 LICENSE "$root/usr/share/doc/patchflow/copyright"
    find "$root" -type f -perm -u+x -exec strip --strip-unneeded "$library" {} +
    strip --strip-debug "$root$libdir/libpatchflow.a"
}

# The packages of the libraries that these files are linked with.
linked_packages() {
    (cd "$work" && dpkg-shlibdeps -O --warnings=0 "$@") >"$work/found"
    sed 's/^shlibs:Depends=//' "$work/found"
}

# Only the commands that use them need the helpers' libraries, or those that are loaded on demand.
print_control() {
    depends=$(linked_packages "$root/usr/bin/patchflow" "$library")
    recommends="liblapacke, libcairo2, libpangocairo-1.0-0, fonts-dejavu-core, graphviz, git"
    recommends="$recommends, libzip5 | libzip4t64 | libzip4"
    if [ -d "$root/usr/libexec" ]; then
        recommends="$recommends, $(linked_packages "$root"/usr/libexec/patchflow/*)"
    fi
    cat <<END
Package: patchflow
Version: $PF_VERSION
Architecture: $architecture
Maintainer: ${DEBFULLNAME:-The patchflow contributors}${DEBEMAIL:+ <$DEBEMAIL>}
Installed-Size: $(du -sk --apparent-size "$root/usr" | cut -f1)
Depends: $depends
Recommends: $recommends
Suggests: openmpi-bin, pkg-config
Section: science
Priority: optional
Description: stock-and-flow models built from YAML components
 Simulates, analyses and draws models of populations and other stocks.
 This package has the program, the C library and its header.
END
}

lay_out >/dev/null
mkdir "$root/DEBIAN"
: >"$work/debian/control" # dpkg-shlibdeps wants one, and reads nothing from it that matters
print_control >"$root/DEBIAN/control"
echo "activate-noawait ldconfig" >"$root/DEBIAN/triggers"
echo "libpatchflow $PF_SOVERSION patchflow (>= $PF_VERSION)" >"$root/DEBIAN/shlibs"
(cd "$root" && find usr -type f -exec md5sum {} + | sort -k 2) >"$root/DEBIAN/md5sums"
dpkg-deb --root-owner-group --build "$root" "$package" >/dev/null
echo "made $package"
