package generate

import (
	"reflect"
	"testing"
)

func TestDayDependsOnlyOnItsOptions(t *testing.T) {
	opt := Options{Orders: 50, Seed: 1}
	if !reflect.DeepEqual(Day(opt), Day(opt)) {
		t.Error("the same options gave two days")
	}
	if reflect.DeepEqual(Day(opt), Day(Options{Orders: 50, Seed: 2})) {
		t.Error("two seeds gave the same day")
	}
}

func TestDayIsValidAtEverySize(t *testing.T) {
	for _, orders := range []int{0, 1, 100, 10_000} {
		p, err := Day(Options{Orders: orders}).Problem()
		if err != nil {
			t.Fatalf("%d orders: %v", orders, err)
		}
		if len(p.Orders) != orders {
			t.Errorf("got %d orders, want %d", len(p.Orders), orders)
		}
		for _, o := range p.Orders {
			if o.Rejected != nil {
				t.Fatalf("%s is rejected: %s", o.ID, o.Rejected.Detail)
			}
		}
	}
}
