#!/usr/bin/env bash
# The paper's check of common equivalence as a pipeline: forget the private variables of one
# formula, ask the other about each clause as it comes, then do the same the other way round.
# It exits as `hornfork equiv` does.
set -u
hornfork=${HORNFORK:-hornfork}
[ $# -eq 2 ] || { echo "usage: $0 FIRST SECOND" >&2; exit 2; }

# Succeeds if $2 entails all that $1 says about the variables that $2 has too.
check() {
    local names answer
    names=$("$hornfork" info --variables "$2") || return
    answer=$(
        "$hornfork" forget "$1" --keep-file <(echo "$names") --ignore-unknown --quiet --to horn |
            "$hornfork" entails "$2" --quiet
        statuses=("${PIPESTATUS[@]}")
        # A no stands by itself, but a yes counts only if forgetting ran to its end.
        [ "${statuses[1]}" -eq 0 ] || exit "${statuses[1]}"
        [ "${statuses[0]}" -eq 0 ] || exit 2
    ) && return
    local status=$?
    [ "$status" -ne 1 ] || printf 'not equivalent\n%s\n' "${answer#*$'\n'}"
    return "$status"
}

check "$1" "$2" && check "$2" "$1" && echo equivalent
