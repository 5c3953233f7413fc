#!/bin/sh
# Checks the rules of docs/code.md: what a file in engine/ may include, that no two headers define
# one type, and that no folder has grown too full.
set -eu
cd "$(dirname "$0")/.."

order='include base linalg read model assemble kernel ode stepper steady simulate report study
       batch analyse exchange fit draw api cli mpi explore'
# The first of each pair comes earlier in the order, but the second may not include it.
apart='stepper:steady batch:analyse batch:exchange analyse:exchange'

# shellcheck disable=SC2016 # awk's own variables
find . -name '*.[ch]' -exec awk -v order="$(echo "$order" | tr '\n' ' ')" -v apart=" $apart " '
    function fail(why) {
        printf "engine/%s:%d: error: %s\n", substr(FILENAME, 3), FNR, why
        failed = 1
    }
    function may_include(layer, used) {
        return rank[used] <= rank[layer] && !index(apart, " " used ":" layer " ") &&
               (rank[layer] < rank["cli"] || rank[used] >= rank["cli"])
    }
    BEGIN {
        for (i = split(order, names); i > 0; i--)
            rank[names[i]] = i
    }
    FNR == 1 {
        split(FILENAME, folders, "/")
        layer = folders[2]
        if (!(layer in rank))
            fail(layer " is not among the layers in engine/scripts/check_layers.sh")
        folder = FILENAME
        sub(/[^\/]*$/, "", folder)
        if (++files[folder] == 35)
            fail("this folder has too many files for one job")
    }
    FILENAME ~ /\.h$/ && /^(}|typedef .*) [A-Z][A-Za-z0-9]*;/ {
        type = $0
        sub(/;.*/, "", type)
        sub(/.* /, "", type)
        if (type in home && home[type] != FILENAME)
            fail(home[type] " defines " type " too")
        home[type] = FILENAME
    }
    layer in rank && /^[ \t]*#[ \t]*include/ {
        split($0, pieces, /["<>]/)
        header = pieces[2]
        split(header, folders, "/")
        used = folders[1]
        if (used ~ /^(sun[a-z]*|cvodes?|nvector)$/ && layer != "linalg" &&
            !(layer == "stepper" && FILENAME ~ /\.c$/))
            fail("SUNDIALS belongs in linalg/ and the .c files of stepper/")
        if (header == "patchflow.h" || (/include[ \t]*</ && !(used in rank)))
            next
        if (!(used in rank))
            fail("write " header " with its folders, from its layer on")
        else if (!may_include(layer, used))
            fail(layer " may not include " header)
    }
    END { exit failed }
' {} +
