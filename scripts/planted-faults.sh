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

tests='PinnedSet|PinnedChoice'
plant "size that counts one member twice" internal/solver/firstorder/sets.go \
  'parts = append(parts, b.Not(b.Equal(b.memberAt(row), b.memberAt(other))))' '_ = other'
plant "law of patterns for texts that need not be equal" internal/solver/instantiation/texts.go \
  'b.Or(b.Not(isConstant), b.Not(test))' 'b.And(b.Or(isConstant, b.Not(isConstant)), b.Not(test))'

package=./internal/solver/instantiation tests='Translation|EveryStep|EveryLaw'
plant "strict operator that includes the present" internal/solver/firstorder/translate.go \
  'strict := s.temporal(inner, true)' 'strict := s.temporal(inner, false)'
plant "distinct that counts a value twice" internal/solver/firstorder/arithmetic.go \
  'b.Before(earlier, 0, true)' 'b.Truth(false)'
plant "instance that says more than its rule" internal/solver/instantiation/refine.go \
  'Fact: n.At(p)}' 'Fact: c.Builder.And(n.At(p), c.Builder.Before(c.groups[0][0], p, true))}'
plant "first violation that is not one itself" internal/solver/instantiation/induction.go \
  'b.Towards(looks, v, witness.At, true), witness' 'b.Towards(looks, v, witness.At, false), witness'
plant "extreme of a kind that the trace need not have" internal/solver/instantiation/induction.go \
  'b.Not(isLike(sample)), b.Name' 'b.Name'
plant "one function for all keys" internal/solver/instantiation/laws.go \
  'b.Not(sameKeys(b, first, second)), equal' 'equal'
plant "sum that never falls" internal/solver/instantiation/laws.go \
  ', hasNegative(b, later, between))' ')'
plant "last law without the empty sum" internal/solver/instantiation/laws.go \
  'b.Or(isEmpty, b.Name' 'b.Or(b.And(isEmpty, b.Truth(false)), b.Name'
plant "comparison that forgets where a total ends" internal/solver/instantiation/laws.go \
  'counted := b.And(b.Reaches(m.Term, v), m.Counts(v))' 'counted := b.And(m.Counts(v))'
plant "group that only a subtracted total can name" internal/solver/instantiation/laws.go \
  'if m.Factor.Sign() < 0 || !m.IsWhole() {' 'if m.Factor.Sign() < 0 {'
plant "window that is one piece short at its edge" internal/solver/instantiation/laws.go \
  'short.HighOpen && !long.HighOpen || ' ''
plant "crowd with any number of values" internal/solver/instantiation/laws.go \
  'firstorder.Alone(values), logic.Greater, most)' 'firstorder.Alone(values), logic.Greater, most.Add(one))'
plant "average of the wrong side" internal/solver/instantiation/laws.go \
  'amountIs(b, t, v, side, constant)' 'amountIs(b, t, v, side.Swapped(), constant)'
tests=NoPlantedGoal
plant "wholeness that rounds the wrong way" internal/solver/ground/atoms.go \
  'limit.Div(step).Ceil().Mul(step).Sub(step)' 'limit.Div(step).Floor().Mul(step).Sub(step)'
plant "clock that never stands still" internal/solver/ground/atoms.go \
  's.atMost(times, rational.Number{}, false)' 's.atMost(times, rational.Number{}, strict)'

package=./internal/solver/smt tests=Z3
plant "equality that forgets half of its reason" internal/solver/smt/equality.go \
  'e.explain(e.explain([]sat.Lit{lit, apart}, a, near), b, far)' 'append(e.explain([]sat.Lit{lit, apart}, a, near), e.explain(nil, far, far)...)'
plant "simplex that blames too few bounds" internal/solver/smt/simplex.go \
  'conflict = append(conflict, b.lit)' 'conflict = append(conflict[:1], b.lit)'

package=./analysis tests=OnlyUnderItsPremise
plant "lemma under any premise" internal/solver/inquiry/lemmas.go \
  'return !hasFormula(other.Premise, f)' 'return false'

package=./internal/monitor tests='Cursors|AgreesWithReference'
plant "bound that never includes its end" internal/monitor/window.go \
  'times[later]-times[earlier] <= small' 'times[later]-times[earlier] < small'
plant "search that skips an entry before its cursor" internal/monitor/cursor.go \
  'max(start, low-stride), low-1' 'max(start, low-stride), low-2'
plant "count without the present event" internal/monitor/aggregates.go \
  't.to.rank(start, end, last+1)' 't.to.rank(start, end, last)'
tests=SharedTotal
plant "shared total that keeps what has left its window" internal/monitor/visiting.go \
  'v.visit(s, s.from, first, -1)' ''

package=./internal/monitor/live tests=AgreesWithTheWhole
plant "event that covers another before it counts" internal/monitor/live/history.go \
  'len(l.entries) > 1 && h.hasBegun(l.entries[1].time, e.time) &&' 'len(l.entries) > 1 &&'
plant "sieve that trusts any wait" internal/monitor/live/sieve.go \
  $'\tcase covers(a, b):' $'\tcase true:'
tests=SplitRules
plant "split across a step with a bound" internal/monitor/live/split.go \
  '&& f.Bound == nil &&' '&&'
exit $missed
