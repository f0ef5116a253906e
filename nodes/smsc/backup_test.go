package smsc

import (
	"testing"

	"coresim/internal/testkit/fixture"
)

func TestNoFieldIsLeftOutOfTheStateFileUnnoticed(t *testing.T) {
	fixture.Stored[message](t, "submit report from sender stamp wanted id queue expiry receipt ticket postponed", "removed offered refusals")
	fixture.Stored[ticket](t, "ticketRow parts", "onFinal forgotten")
	// The first attempt after a start learns the alias again, and begins the schedule anew.
	fixture.Stored[queue](t, "to messages singleShots", "alias retry gather retries failure busy sending again priority")
}
