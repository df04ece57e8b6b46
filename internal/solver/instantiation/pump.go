package instantiation

import "github.com/fltl-lang/fltl/internal/solver/firstorder"

func (c *candidate) pumped() *firstorder.Structure { return nil }
