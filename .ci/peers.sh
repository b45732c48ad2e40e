#!/usr/bin/env bash
# Our files in other programs, and theirs in ours: nauty, Graphviz, networkx and pdflatex. Needs nonsplit on the PATH.
set -euo pipefail
fixtures=$(cd "$(dirname "${BASH_SOURCE[0]}")/../tests/data/format-1" && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

# The graphs on standard input must be those of the model.
same_as() {
    nonsplit graphs --model - --closure | sort >theirs.d6
    nonsplit graphs "$@" | sort | cmp - theirs.d6
}

nauty-geng -q 4 | nauty-directg -q | same_as --n 4 --model all
nonsplit graphs --n 4 --up-to-iso | nauty-labelg -q | same_as --n 4
[[ $(nonsplit graphs --n 5 | nauty-shortg -q | wc -l) == "$(nonsplit graphs --n 5 --up-to-iso --count)" ]]
nonsplit graphs --n 3 --format dot | dot -Tcanon | same_as --n 3

# Debian's own Python is the one that has Debian's networkx.
nonsplit graphs --n 4 --model trees --format node-link | /usr/bin/python3 -c '
import json, sys, networkx
key: dict[str, str] = {"link" if networkx.__version__ < "3.4" else "edges": "edges"}
graphs: list[networkx.DiGraph] = [networkx.node_link_graph(data, **key) for data in json.load(sys.stdin)]
assert all(map(networkx.is_arborescence, graphs))
json.dump([networkx.node_link_data(graph) for graph in graphs], sys.stdout)' | same_as --n 4 --model trees

for name in execution execution-loop chain split-product cycle slow-broadcast hull-bound; do
    nonsplit render "$fixtures/$name.json" --output "$name.tex" >/dev/null
    pdflatex -interaction=nonstopmode -halt-on-error "$name.tex" >pdflatex.log || {
        tail -n 20 pdflatex.log
        exit 1
    }
    nonsplit render "$fixtures/$name.json" --output "$name.dot" >/dev/null
    dot -Tsvg "$name.dot" >/dev/null
done
echo "nauty, Graphviz, networkx and pdflatex read what we write"
