package model

import (
	"bytes"
	"encoding/gob"
	"testing"
)

func TestTravelCrossesGob(t *testing.T) {
	narrow, wide := NewMatrix(3), NewMatrix(3)
	narrow.Set(0, 1, Leg{Duration: 1 << 31, Distance: 7})
	wide.Set(2, 1, Leg{Duration: 5, Distance: 1 << 40})
	estimate := &globe{points: [][3]float64{{0.5, 0, 0}, {0, 0.5, 0}, {0, 0, 0.5}}, diameter: 1000, secondsPerMetre: 0.1}
	for _, sent := range []Travel{narrow, wide, estimate} {
		var pipe bytes.Buffer
		var got Travel
		if err := gob.NewEncoder(&pipe).Encode(&sent); err != nil {
			t.Fatal(err)
		}
		if err := gob.NewDecoder(&pipe).Decode(&got); err != nil {
			t.Fatal(err)
		}
		for i := range Place(9) {
			if from, to := i/3, i%3; got.Leg(from, to) != sent.Leg(from, to) {
				t.Errorf("%T: the leg from %d to %d became %v", sent, from, to, got.Leg(from, to))
			}
		}
	}
}
