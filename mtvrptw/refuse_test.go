package mtvrptw

import (
	"errors"
	"testing"

	"github.com/tripd/tripd/internal/testing/oracle"
	"github.com/tripd/tripd/model"
)

func TestARuleIsKeptOrRefusedByName(t *testing.T) {
	for rule := oracle.Pickups; rule < oracle.EveryRule; rule <<= 1 {
		for seed := range uint64(5) {
			p := oracle.RandomWith(seed, 4, oracle.Loading|oracle.TimeCosts, rule)
			plan, err := Solve(t.Context(), p, Options{Method: Exact, Threads: 1})
			if refusal, ok := errors.AsType[*model.InputError](err); ok && refusal.Field != "" {
				continue
			}
			if err == nil {
				err = oracle.JudgeClaims(p, plan)
			}
			if err != nil {
				t.Fatalf("%v\n%s", err, oracle.Describe(p))
			}
		}
	}
}
