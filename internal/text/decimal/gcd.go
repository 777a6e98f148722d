package decimal

// GCD returns the greatest common divisor of two whole numbers that are not negative.
// That of 0 and b is b.
func GCD[T ~int64](a, b T) T {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
