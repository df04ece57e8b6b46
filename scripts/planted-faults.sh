#!/usr/bin/env bash
# Plants one fault at a time in a copy of a source file, and fails unless the solver's differential tests notice.
set -euo pipefail
cd "$(dirname "$0")/.."
missed=0
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

plant() {
  local name=$1 file=$2 right=$3 wrong=$4 source output
  source=$(<"$file")
  [[ $source == *"$right"* ]] || { echo "$file no longer has: $right"; exit 1; }
  printf '%s\n' "${source/"$right"/"$wrong"}" >"$scratch/faulty.go"
  printf '{"Replace": {"%s": "%s"}}' "$PWD/$file" "$scratch/faulty.go" >"$scratch/overlay.json"
  output=$(go test -overlay "$scratch/overlay.json" -failfast -run 'EnginesAgree|PlantedModels|Counting' ./internal/solver 2>&1) || true
  grep -m1 -oE '(seed|case) [0-9]+:.*|^panic: runtime error.*' <<<"$output" | sed "s/^/caught, $name: /" || { echo "MISSED, $name: ${output:0:300}"; missed=1; }
}

plant "embedding that ignores a node's labels" internal/solver/forest/embed.go \
  $'\t\treturn mayEmbed(small, large)' $'\t\treturn small.Sort == large.Sort'
plant "embedding that is not injective" internal/solver/forest/embed.go \
  'm.free[j] -= placed' 'm.free[j] -= 0'
plant "core without its last obligation" internal/solver/load.go \
  'keep[i] = s.InCore(lit)' 'keep[i] = s.InCore(lit) && (i < 2 || i+1 < len(keep))'
plant "core that forgets the symmetry it relied on" internal/solver/load.go \
  'reliedOn = reliedOn || s.InCore(lit)' 'reliedOn = reliedOn && s.InCore(lit)'
exit $missed
