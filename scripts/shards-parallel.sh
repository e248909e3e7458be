#!/usr/bin/env bash
# Runs `hornfork forget` or `hornfork equiv` in N shards through GNU parallel.
#
#   shards-parallel.sh [OPTIONS OF PARALLEL] N forget|equiv ARGS...
#
# With --sshlogin, every host needs the same version of hornfork and the inputs at the same paths.
# The merge refuses shards that show otherwise.
set -u
# shellcheck source=scripts/shards-common.sh
source "$(dirname "$0")/shards-common.sh"
read_arguments "$@"
results=$(mktemp -d) || exit 2
trap 'rm -rf "$results"' EXIT

# The first shard that fails, a counterexample included, stops the others. The unusual replacement
# string keeps braces in the arguments from being taken for one.
seq "$shards" | parallel "${options[@]}" --halt now,fail=1 --joblog "$results/log" --results "$results/@shard@.out" \
    -I @shard@ --parens '@(@@)@' "$shard_line @shard@/$shards" >/dev/null

# Columns 7 and 8 of the log are the exit code and the signal.
tail -n +2 "$results/log" | while IFS=$'\t' read -r shard _ _ _ _ _ code signal _; do
    echo $((signal ? 128 + signal : code)) >"$results/$shard.status"
done
merge
