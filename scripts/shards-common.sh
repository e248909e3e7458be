# shellcheck shell=bash
# What the two shard runners share: their arguments, and the merging of results.
#
# A runner leaves the output of shard K in $results/K.out, its messages in $results/K.out.err,
# and then its exit code in $results/K.status. A shard without a status never counts as a yes.
# Each output begins with a receipt, `# shard K/N of inputs HASH by VERSION OPTIONS`.

hornfork=${HORNFORK:-hornfork}

# Splits [OPTIONS] N COMMAND ARGS... into `options`, `shards` and `command`, and sets
# `shard_line` to a shell command that needs only a shard such as 2/8 after it.
read_arguments() {
    options=()
    while [ $# -ge 2 ] && [[ $2 != forget && $2 != equiv ]]; do
        options+=("$1")
        shift
    done
    if [[ $# -lt 3 || ! $1 =~ ^[1-9][0-9]*$ ]]; then
        echo "usage: $0 [SCHEDULER OPTIONS] N forget|equiv ARGS..." >&2
        exit 2
    fi
    shards=$1 command=$2
    shift 2
    for argument; do
        case $argument in
        - | -o* | -qo* | --output* | --to | --to=* | --json | --minimize)
            echo "$0: $argument does not work across shards; apply it to the merged result" >&2
            exit 2
            ;;
        esac
        # The first shard would drain a pipe, and the others would answer about nothing.
        local path=${argument#--*=}
        if [[ $path == /dev/* && $path != /dev/shm/* || -p $path ]]; then
            echo "$0: every shard reads $path, so it must be a regular file" >&2
            exit 2
        fi
    done
    # Only in a format of one rule a line is the concatenation of formulae a formula.
    shard_line="$(printf '%q ' "$hornfork" "$command" "$@") --to horn --receipt --shard"
}

status_of() {
    cat "${results:?}/$1.status" 2>/dev/null || echo missing
}

# Prints the output of a shard without its receipt.
answer_of() {
    tail -n +2 "$results/$1.out"
}

# Prints the job that the receipt on standard input names, if that is the receipt of shard $1.
job_in() {
    head -n 1 | sed -n "s|^# shard $1/$shards of ||p"
}

# Exits unless all shards that have answered did one job, on the inputs as they are on this host.
# A counterexample ends the others early, so they alone could not expose a stale copy.
check_receipts() {
    local shard job first='' own
    own=$(eval "$shard_line 1/$shards" 2>/dev/null </dev/null | job_in 1)
    for ((shard = 1; shard <= shards; shard++)); do
        [[ $(status_of "$shard") == [01] ]] || continue
        job=$(job_in "$shard" <"$results/$shard.out")
        if [ -z "$job" ]; then
            echo "$0: shard $shard does not say which job it did" >&2
        elif [ -n "$own" ] && [ "${job%% by *}" != "${own%% by *}" ]; then
            printf '%s: shard %s read other inputs than this host does:\n  %s\n  %s\n' "$0" "$shard" "$job" "$own" >&2
        elif [ "$job" != "${first:=$job}" ]; then
            printf '%s: shard %s did another job than those before it:\n  %s\n  %s\n' "$0" "$shard" "$job" "$first" >&2
        else
            continue
        fi
        exit 2
    done
}

# Prints the answer of a shard that has found a counterexample, if one has.
counterexample() {
    local shard
    for ((shard = 1; shard <= shards; shard++)); do
        if [ "$(status_of "$shard")" = 1 ] && [ "$(answer_of "$shard" | head -n 1)" = "not equivalent" ]; then
            answer_of "$shard"
            return
        fi
    done
    return 1
}

# Prints the answer of all shards together, and exits as hornfork would.
merge() {
    local shard status unfinished=
    # All shards have much the same to say, so each line is passed on once.
    cat "$results"/*.err 2>/dev/null | awk '!/^note: this covers shard/ && !seen[$0]++' >&2
    check_receipts
    counterexample && exit 1
    for ((shard = 1; shard <= shards; shard++)); do
        status=$(status_of "$shard")
        if [ "$status" = 3 ]; then
            echo "$0: shard $shard reached a limit" >&2
            echo "# incomplete: shard $shard reached a limit"
            exit 3
        elif [ "$status" != 0 ] || { [ "$command" = equiv ] && [ "$(answer_of "$shard")" != equivalent ]; }; then
            unfinished+=" $shard ($status)"
        fi
    done
    if [ -n "$unfinished" ]; then
        echo "$0: no answer from shard$unfinished" >&2
        exit 2
    elif [ "$command" = equiv ]; then
        echo equivalent
    else
        for ((shard = 1; shard <= shards; shard++)); do
            answer_of "$shard" || exit 2
        done
    fi
    exit 0
}
