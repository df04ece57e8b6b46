#!/usr/bin/env bash
# Plants one fault at a time in a copy of a source file, and fails unless the differential tests notice.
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
  output=$(go test -overlay "$scratch/overlay.json" -vet=off -timeout 3m -failfast -run "$tests" "$package" 2>&1) || true
  grep -m1 -oE '(seed|case) [0-9]+:.*|^panic: runtime error.*' <<<"$output" | sed "s/^/caught, $name: /" || { echo "MISSED, $name: ${output:0:300}"; missed=1; }
}

package=./internal/solver tests='EnginesAgree|PlantedModels|Counting'
plant "embedding that ignores a node's labels" internal/forest/embed.go \
  $'\t\treturn mayEmbed(small, large)' $'\t\treturn small.Sort == large.Sort'
plant "embedding that is not injective" internal/forest/embed.go \
  'm.free[j] -= placed' 'm.free[j] -= 0'
plant "core without its last obligation" internal/solver/freeze/assumptions.go \
  'keep[i] = s.InCore(lit)' 'keep[i] = s.InCore(lit) && (i < 2 || i+1 < len(keep))'
plant "core that forgets the symmetry it relied on" internal/solver/freeze/assumptions.go \
  'reliedOn = reliedOn || s.InCore(lit)' 'reliedOn = reliedOn && s.InCore(lit)'

tests='NoRefutation|NoPlantedModel'
plant "instance without its guard" internal/solver/extended/abstraction/weaken.go \
  'logic.Junction(false, logic.Normal(known.guard(), false), body)' 'body'
plant "instance that takes two unequal values for equal" internal/solver/extended/abstraction/weaken.go \
  'textConsequences(logic.OpNotEqual, left, constant, s))' 'textConsequences(logic.OpEqual, left, constant, s))'
plant "law of the clock for every number" internal/solver/extended/abstraction/laws.go \
  'known.isThreshold() && known.Terms[0].Term.Name == a.order.Clock' 'known.isThreshold()'
plant "law of equality with one premise" internal/solver/extended/abstraction/laws.go \
  'imply(first.flag, second.flag, third)' 'imply(first.flag, first.flag, third)'
plant "negated inequality that is always strict" internal/solver/extended/abstraction/inequality.go \
  'opposite.strict = !q.strict' 'opposite.strict = true'
plant "difference that is always strict" internal/solver/extended/arith/paths.go \
  'if c.Strict {' 'if true {'

package=./internal/monitor tests='Cursors|AgreesWithReference'
plant "bound that never includes its end" internal/monitor/window.go \
  'times[later]-times[earlier] <= small' 'times[later]-times[earlier] < small'
plant "search that skips an entry before its cursor" internal/monitor/cursor.go \
  'max(start, low-stride), low-1' 'max(start, low-stride), low-2'
plant "count without the present event" internal/monitor/aggregates.go \
  't.to.rank(start, end, last+1)' 't.to.rank(start, end, last)'
exit $missed
