package ncs

import "context"

func SolveOneWay(ctx context.Context, system *System, forwards bool) Result {
	if forwards {
		return solve(ctx, system, 1<<30, searchForwards)
	}
	return solve(ctx, system, 1<<30, searchBackwards)
}
