package exact

import (
	"fmt"
	"os"
	"strconv"
	"time"
)

func tune[T int | float64](name string, value T) T {
	if v, err := strconv.ParseFloat(os.Getenv("T_"+name), 64); err == nil {
		return T(v)
	}
	return value
}

var traceLevel, traceStart = tune("TRACE", 0), time.Now()

func trace(level int, format string, args ...any) {
	if level <= traceLevel {
		fmt.Fprintf(os.Stderr, "%7.3f "+format+"\n", append([]any{time.Since(traceStart).Seconds()}, args...)...)
	}
}

func Tune[T int | float64](name string, value T) T { return tune(name, value) }
