#!/bin/sh
# Makes an archive of the sources as they stand. package.mk sets the variables that start with PF_.
set -eu
export LC_ALL=C

name=patchflow-$PF_VERSION
archive=$PF_OUT/$name.tar.gz

# An unpacked archive has no git to say which files belong.
list_files() {
    if [ -e .git ]; then
        git ls-files -z
    else
        find . -maxdepth 1 -type f -printf '%P\0'
        find .ci compat components docs engine schemas systems tests -type f ! -name '*.pyc' -print0
    fi
}

mkdir -p "$PF_OUT"
trap 'rm -f "$archive.list" "$archive.new"' EXIT
list_files >"$archive.list"
sort -z -o "$archive.list" "$archive.list"
tar --create --gzip --file "$archive.new" --transform "s,^,$name/,S" \
    --owner 0 --group 0 --numeric-owner --mode go=rX --null --files-from "$archive.list"
mv "$archive.new" "$archive"
echo "made $archive"
