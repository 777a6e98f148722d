package mtvrptw

import (
	"os"
	"strconv"
)

func tune[T int | float64](name string, value T) T {
	if v, err := strconv.ParseFloat(os.Getenv("T_"+name), 64); err == nil {
		return T(v)
	}
	return value
}
