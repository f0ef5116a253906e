package gsup

import (
	"testing"

	"coresim/internal/testkit/fixture"
)

func TestNoFieldIsLeftOutOfTheStateFileUnnoticed(t *testing.T) {
	fixture.Stored[record](t, "recordRow", "cancelling")
}
