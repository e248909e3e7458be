#!/usr/bin/env bash
# The paper's check of common equivalence as a pipeline: forget the private variables of one
# formula, ask the other about each clause as it comes, then do the same the other way round.
# It exits as `hornfork equiv` does.
set -u
hornfork=${HORNFORK:-hornfork}
[ $# -eq 2 ] || { echo "usage: $0 FIRST SECOND" >&2; exit 2; }

# Each input is read several times, which a pipe would not survive.
work=$(mktemp -d) || exit 2
trap 'rm -rf "$work"' EXIT
"$hornfork" convert "$1" --keep-alphabet -o "$work/first.horn" || exit
"$hornfork" convert "$2" --keep-alphabet -o "$work/second.horn" || exit

# Exits unless $2 entails all that $1 says about the variables that $2 has too.
check() {
    "$hornfork" info --variables --quiet "$work/$2.horn" -o "$work/names" || exit
    "$hornfork" forget "$work/$1.horn" --keep-file "$work/names" --ignore-unknown --quiet |
        "$hornfork" entails "$work/$2.horn" --quiet >"$work/answer"
    # A no stands by itself, but a yes counts only if forgetting ran to its end.
    case ${PIPESTATUS[*]} in
    "0 0") ;;
    *" 1")
        printf 'not equivalent\n# entailed by the %s formula only\n' "$1"
        tail -n 1 "$work/answer"
        exit 1
        ;;
    *) exit 2 ;;
    esac
}

check first second
check second first
echo equivalent
