#!/bin/sh
# Usage: make.sh PROGRAM FOLDER
# Leaves in a new FOLDER the finished and unfinished batches that test_batch_releases.py takes up.
# v1/ was made with patchflow 0.1.0, and v2/ with the first build to write version 2.
set -eu
program=$1
mkdir "$2"
cd "$2"

# Runs a batch on a disk that takes only so many bytes for each file.
batch() {
    size=$1
    shift
    prlimit --fsize="$size" "$program" batch "$@" 2>/dev/null || true
}

batch 700 ../study.yaml -o all.csv --trajectories tall.csv
batch 9000 ../study.yaml --shard 1/3 -o 1.csv --trajectories t1.csv
batch 400 ../study.yaml --shard 2/3 -o 2.csv --trajectories t2.csv
batch 260 ../chaotic.yaml -o chaotic.csv
