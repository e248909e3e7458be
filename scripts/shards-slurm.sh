#!/usr/bin/env bash
# Runs `hornfork forget` or `hornfork equiv` in N shards as a Slurm job array, and waits for it.
#
#   shards-slurm.sh [OPTIONS OF SBATCH] N forget|equiv ARGS...
#
# The current folder must be one that the nodes share, since the results come back through it.
set -u
# shellcheck source=scripts/shards-common.sh
source "$(dirname "$0")/shards-common.sh"
read_arguments "$@"
results=$(mktemp -d "$PWD/hornfork-shards.XXXXXX") || exit 2
# Settings that narrow what these two commands see would hide the job from them.
unset "${!SQUEUE_@}" "${!SCANCEL_@}"
job='' cluster=()
trap '[ -z "$job" ] || scancel "${cluster[@]}" "$job" 2>/dev/null; rm -rf "$results"' EXIT

job=$(sbatch "${options[@]}" --parsable --job-name hornfork --array "1-$shards" --output "$results/%a.out.err" <<TASK
#!/usr/bin/env bash
result=$(printf %q "$results")/\$SLURM_ARRAY_TASK_ID
$shard_line "\$SLURM_ARRAY_TASK_ID/$shards" >"\$result.out"
echo \$? >"\$result.part" && mv "\$result.part" "\$result.status"
TASK
) || exit 2
# A job that went to another cluster is `ID;CLUSTER`, and its number means nothing on this one.
[[ $job != *\;* ]] || cluster=(--clusters "${job#*;}")
job=${job%%;*}

# The first shard that fails, a counterexample included, stops the others.
until grep -qsvx 0 "$results"/*.status; do
    queued=$(squeue "${cluster[@]}" --all --noheader --format %F) || exit 2
    grep -qx "$job" <<<"$queued" || break
    sleep 1
done
merge
