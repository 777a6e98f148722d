package input_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/tripd/tripd/model"
)

func BenchmarkRead(b *testing.B) {
	for _, c := range []struct {
		name  string
		write func() ([]byte, error)
	}{
		{"solomon-10000", largeSolomon},
		{"json-10000", func() ([]byte, error) { return json.Marshal(largeDay(b, 10_000, false)) }},
		{"json-matrix-1000", func() ([]byte, error) { return json.Marshal(largeDay(b, 1000, true)) }},
		{"csv-10000", largeCSV},
		{"xlsx-10000", largeWorkbook},
	} {
		b.Run(c.name, func(b *testing.B) {
			data, err := c.write()
			for err == nil && b.Loop() {
				_, err = readProblem(data)
			}
			if err != nil {
				b.Fatal(err)
			}
		})
	}
}

func largeSolomon() ([]byte, error) {
	text := []byte("NUMBER CAPACITY\n1000 200\n")
	for i := range 10_001 {
		text = fmt.Appendf(text, "%d %d %d 10 0 1000 10\n", i, i%97, i%89)
	}
	return text, nil
}

func largeDay(b *testing.B, orders int, matrix bool) *model.Spec {
	s := mustReadDay(b, problem)
	s.Orders, s.Travel = nil, &model.TravelSpec{Locations: []string{"d"}}
	for i := range orders {
		s.Orders = append(s.Orders, model.OrderSpec{
			ID: fmt.Sprint(i), Site: model.Site{Lat: new(52 + float64(i)/1e4), Lon: new(13.4)},
			Demand: map[string]float64{"kg": 12.5}, Windows: []model.WindowSpec{{"06:00", "09:30"}}, Service: 240,
		})
		s.Travel.Locations = append(s.Travel.Locations, fmt.Sprint(i))
	}
	if !matrix {
		s.Travel = nil
		return s
	}
	for i := range orders + 1 {
		row := make(model.TravelRow, orders+1)
		for j := range row {
			row[j] = float64((i*31 + j*17) % 9000)
		}
		s.Travel.Durations, s.Travel.Distances = append(s.Travel.Durations, row), append(s.Travel.Distances, row)
	}
	return s
}

func largeSheet(yield func(int, []any) bool) {
	row := []any{"order", "location", "lat", "lon", "kg", "from", "to", "service"}
	for i := 1; i <= 10_001 && yield(i, row); i++ {
		row = []any{i, "A", 52.5, 13.4, 12.5, "06:00", "09:30", 240}
	}
}

func largeCSV() ([]byte, error) {
	var text []byte
	for _, row := range largeSheet {
		text = fmt.Appendln(text, row...)
	}
	return bytes.ReplaceAll(text, []byte(" "), []byte(",")), nil
}

func largeWorkbook() ([]byte, error) {
	book := excelize.NewFile()
	var fault error
	for number, row := range largeSheet {
		fault = errors.Join(fault, book.SetSheetRow("Sheet1", fmt.Sprint("A", number), &row))
	}
	data, err := book.WriteToBuffer()
	return data.Bytes(), errors.Join(fault, err)
}
