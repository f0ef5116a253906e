package hlr

import "coresim/internal/element"

// LeaveRoomForRetries has an HLR act as if all its room for retries but so many were taken.
func LeaveRoomForRetries(n element.Node, room int) {
	if h, ok := n.(*hlr); ok {
		h.waitingRetries = maxWaitingRetries - room
	}
}
