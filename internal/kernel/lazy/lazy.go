// Package lazy makes the optional parts of a value when they are first needed.
package lazy

// Ensure returns an optional field, which it fills with a zero value if it is absent.
func Ensure[T any](field **T) *T {
	if *field == nil {
		*field = new(T)
	}
	return *field
}
